#include "grow/grow.hpp"

#include <bit>
#include <map>
#include <numbers>
#include <unordered_map>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "core/random.hpp"
#include "core/report.hpp"
#include "geometry/geos.hpp"

namespace wend {

namespace {
struct Shoot {
  std::size_t start;
  double bearing;
  Line line;       ///< Its last step is whole even if the road stopped partway along it.
  double end = 1;  ///< The share of that step that was built.
  bool growing = true;
  double aim = 0;  ///< The bearing that it keeps coming back to, under a grade limit.

  std::map<double, Point> cuts{};  ///< Junctions, by step number and share.

  double reach(std::size_t step) const { return step + 2 == line.size() ? end : 1; }
};

/// One start in each square of a lattice, sorted. Their order settles ties, the same in any window.
Line starts_in(const Box& box, const GrowOptions& options) {
  constexpr double kMostStarts = 2e6;
  Line starts;
  if (options.starts) {
    starts = *options.starts;
  } else {
    const double side = 1000 / std::sqrt(options.starts_per_km2);
    if (box.width() * box.height() / (side * side) > kMostStarts)
      throw Error(
          "the window and its margin hold more than the limit of {:.0f} starts; use a smaller "
          "`window` or `density`",
          kMostStarts);
    const auto square = [side](double at) {
      return static_cast<std::int64_t>(std::floor(at / side));
    };
    for (std::int64_t y = square(box.low.y); y <= square(box.high.y); ++y)
      for (std::int64_t x = square(box.low.x); x <= square(box.high.x); ++x) {
        Random random(options.seed, x, y);
        starts.push_back(Point{static_cast<double>(x) + random.uniform(),
                               static_cast<double>(y) + random.uniform()} *
                         side);
      }
  }
  std::erase_if(starts, [&](Point p) { return !box.contains(p); });
  std::sort(starts.begin(), starts.end());
  starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  return starts;
}

class Growth {
 public:
  Growth(const Land& land, const Line& starts, const GrowOptions& options)
      : land_(land), options_(options) {
    for (std::size_t i = 0; i < starts.size(); ++i) {
      if (!land.passable(starts[i], starts[i]) || (!options.starts && on_a_hillside(starts[i])))
        continue;
      Random random(options.seed, std::bit_cast<std::int64_t>(starts[i].x),
                    std::bit_cast<std::int64_t>(starts[i].y));
      const int count = std::array{2, 3, 3, 4}.at(random.below(4));
      const double first = random.uniform();
      // Roads that all kept to the contours would never meet, so under a limit each has an aim.
      const int ways = options.max_grade_percent > 0 ? 4 : count;
      for (int k = 0; k < ways; ++k) {
        const double bearing = 2 * std::numbers::pi * (first + k) / ways;
        shoots_.push_back({.start = i, .bearing = bearing, .line = {starts[i]}, .aim = bearing});
      }
    }
  }

  /// Every road proposes a step, then each in order builds it as far as it can.
  void round() {
    parallel_rows(static_cast<int>(shoots_.size()), [&](int i) {
      if (shoots_[i].growing) propose(shoots_[i]);
    });
    for (std::size_t i = 0; i < shoots_.size(); ++i)
      if (shoots_[i].growing) build(i);
  }

  const std::vector<Shoot>& shoots() const { return shoots_; }

 private:
  /// Under a grade limit, roads that started here would circle the hill and lead nowhere.
  bool on_a_hillside(Point p) const {
    constexpr double kSteep = 2.5;  // Times the limit.
    const double reach_m = 4 * options_.step_m;
    const auto rise = [&](Point way) { return land_.height(p + way) - land_.height(p - way); };
    return options_.max_grade_percent > 0 &&
           100 * norm({rise({reach_m, 0}), rise({0, reach_m})}) / (2 * reach_m) >
               kSteep * options_.max_grade_percent;
  }

  /// Under a grade limit, a road takes the gentlest turn towards its aim, and goes round what is in
  /// its way.
  void propose_within_limit(Shoot& shoot) const {
    constexpr double kMostAstray = 2.4;  // Radians from its aim, so that it never coils.
    const Point here = shoot.line.back();
    const double level = land_.height(here);
    double least = kInfinity;
    double best = 0;
    for (const double turns :
         {0.0, 0.4, -0.4, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 4.0, -4.0, 5.0, -5.0}) {
      const double bearing = shoot.bearing + turns * options_.turn_rad;
      const Point next = here + heading(bearing) * options_.step_m;
      const double slope = (land_.height(next) - level) / options_.step_m;
      const double astray = std::abs(bearing - shoot.aim);
      const double miss = astray > kMostAstray
                              ? kInfinity
                              : astray + 0.3 * turns * turns +
                                    std::pow(100 * slope / options_.max_grade_percent, 2);
      if (miss < least && 100 * std::abs(slope) <= options_.max_grade_percent &&
          land_.passable(here, next))
        std::tie(least, best) = std::pair(miss, bearing);
    }
    shoot.growing = least < kInfinity;
    shoot.bearing = best;
    if (shoot.growing) shoot.line.push_back(here + heading(best) * options_.step_m);
  }

  void propose(Shoot& shoot) const {
    if (options_.max_grade_percent > 0) return propose_within_limit(shoot);
    const Point here = shoot.line.back();
    const double level = land_.height(here);
    const auto ahead = [&](double turn) {
      return here + heading(shoot.bearing + turn) * options_.step_m;
    };
    const auto climb = [&](double turn) {
      return std::fmin(std::abs(land_.height(ahead(turn)) - level), kInfinity);
    };
    const double left = climb(options_.turn_rad);
    const double right = climb(-options_.turn_rad);
    if (left != right && std::min(left, right) < climb(0))
      shoot.bearing += left < right ? options_.turn_rad : -options_.turn_rad;
    shoot.growing = land_.passable(here, ahead(0));
    if (shoot.growing) shoot.line.push_back(ahead(0));
  }

  template <class Visit>
  void for_each_bin(Point a, Point b, Visit visit) {
    const auto bin = [&](double at) {
      return static_cast<std::int64_t>(std::floor(at / (4 * options_.step_m)));
    };
    for (std::int64_t y = bin(std::min(a.y, b.y)); y <= bin(std::max(a.y, b.y)); ++y)
      for (std::int64_t x = bin(std::min(a.x, b.x)); x <= bin(std::max(a.x, b.x)); ++x)
        visit(bins_[y * (1LL << 32) + x]);
  }

  void build(std::size_t i) {
    Shoot& shoot = shoots_[i];
    const std::size_t step = shoot.line.size() - 2;
    const Point a = shoot.line[step];
    const Point b = shoot.line[step + 1];
    std::map<double, std::pair<Step, double>> met;
    for_each_bin(a, b, [&](const std::vector<Step>& bin) {
      for (const Step other : bin) {
        const Shoot& road = shoots_[other.shoot];
        const Point c = road.line[other.step];
        const Point d = road.line[other.step + 1];
        if (a == c || a == d) continue;
        const auto own = meeting(a, b, c, d);
        const auto theirs = meeting(c, d, a, b);
        if (own && theirs && *theirs <= road.reach(other.step)) met[*own] = {other, *theirs};
      }
    });
    for (const auto& [fraction, crossing] : met) {
      Shoot& road = shoots_[crossing.first.shoot];
      const Point at = between(a, b, fraction);
      road.cuts[crossing.first.step + crossing.second] = at;
      shoot.cuts[static_cast<double>(step) + fraction] = at;
      // Relf's roads from one start cross without stopping.
      if (road.start == shoot.start && options_.max_grade_percent == 0) continue;
      shoot.end = fraction;
      shoot.growing = false;
      break;
    }
    for_each_bin(a, b, [&](std::vector<Step>& bin) {
      bin.push_back({static_cast<std::uint32_t>(i), static_cast<std::uint32_t>(step)});
    });
  }

  struct Step {
    std::uint32_t shoot;
    std::uint32_t step;
  };

  const Land& land_;
  const GrowOptions& options_;
  std::vector<Shoot> shoots_;
  std::unordered_map<std::int64_t, std::vector<Step>> bins_;
};

void add_pieces(const Shoot& shoot, Lines& pieces) {
  std::map<double, Point> cuts = shoot.cuts;
  if (shoot.end == 1) cuts[static_cast<double>(shoot.line.size() - 1)] = shoot.line.back();
  for (Line& piece : cut_line(shoot.line, cuts)) pieces.push_back(std::move(piece));
}
}  // namespace

Network grow_roads(const Land& land, const Box& window, const GrowOptions& options) {
  constexpr double kMostSteps = 10'000;
  const double steps = std::floor(options.length_m / options.step_m + 1e-9);
  if (steps < 1 || steps > kMostSteps)
    throw UsageError("`length` must be from 1 to {} times `step`", kMostSteps);
  // In a round a road's fate depends only on roads whose tips are within two steps of its own; the
  // third is room for the chains of ties within one round.
  const double margin = 3 * steps * options.step_m;
  Growth growth(land, starts_in(window.grown(margin), options), options);
  Progress progress("growing", static_cast<std::size_t>(steps));
  for (int round = 0; round < steps; ++round, progress.advance()) growth.round();
  Lines pieces;
  for (const Shoot& shoot : growth.shoots()) add_pieces(shoot, pieces);
  std::vector<Road> roads;
  for (Line& line : clip(pieces, {window.outline()}))
    roads.push_back({.line = line, .cost = length(line)});
  return assemble(std::move(roads));
}

double steepest_step(const Land& land, const Line& line, double step_m) {
  double steepest = 0;
  for (std::size_t i = 1; i < line.size(); ++i)
    steepest = std::fmax(steepest, 100 * std::abs(land.height(line[i]) - land.height(line[i - 1])) /
                                       std::max(step_m, distance(line[i], line[i - 1])));
  return steepest;
}

GrowOptions options_for_real_ground(double cell_size) {
  const double scale = std::max(1.0, cell_size / 90);
  return {.starts_per_km2 = 0.15 / (scale * scale),
          .step_m = std::max(10.0, cell_size / 4),
          .turn_rad = 0.4,
          .length_m = 8000 * scale,
          .max_grade_percent = 12};
}

}  // namespace wend
