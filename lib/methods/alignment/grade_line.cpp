#include "alignment/grade_line.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numbers>

#include "core/preconditions.hpp"
#include "graph/node_heap.hpp"
#include "grid/sparse_grid.hpp"

namespace wend {

namespace {

constexpr double kCliff = 1.2;  // No road is cut into steeper ground.

Point turned(Point v, double cosine, double sine) { return v * cosine + left_of(v) * sine; }
Point unit(Point v) { return v * (1 / std::max(norm(v), 1e-12)); }

/// A search that has tried so many steps is given up, which bounds its memory.
constexpr std::size_t kMostPegs = 400'000;

class Surveyor {
 public:
  Surveyor(const Terrain& terrain, const Line& guide, const GradeLineParameters& parameters,
           std::span<const Terminal> starts, std::span<const Terminal> goals)
      : terrain_(terrain),
        rules_(parameters),
        guide_(resample(guide, parameters.step_m)),
        to_go_(guide_.size()),
        room_(bounds(guide_).grown(parameters.corridor_m + terrain.frame.cell_size +
                                   parameters.step_m)),
        sectors_(parameters.radius_m > parameters.step_m ? 16 : 4),
        least_keys_(sectors_ * (bin_of(room_.high).x + 1), bin_of(room_.high).y + 1,
                    std::numeric_limits<float>::infinity()) {
    for (std::size_t i = guide_.size() - 1; i > 0; --i)
      to_go_[i - 1] = to_go_[i] + distance(guide_[i], guide_[i - 1]);
    for (const auto& [at, lift_m] : goals) goals_.push_back({at, terrain.height_at(at) + lift_m});
    for (const auto& [at, lift_m] : starts) {
      Peg peg{.at = at, .height = terrain.height_at(at) + lift_m};
      const double key = key_of(peg, distance(at, guide_[0]));
      enqueue(peg, key);
    }
  }

  std::optional<Line> run() {
    const double needed =
        std::max(to_go_[0], std::abs(goals_[0].height - pegs_[0].height) / rules_.slope) /
            rules_.step_m +
        10;
    while (!queue_.empty() && pegs_.size() < kMostPegs &&
           (rules_.effort == 0 || static_cast<double>(pegs_.size()) < rules_.effort * needed)) {
      const auto [key, id] = queue_.pop();
      const Peg peg = pegs_[id];
      if (peg.arrived) return line_to(id);
      if (peg.parent >= 0) {
        float& least = least_keys_.at(state_of(peg));
        if (least < static_cast<float>(key)) continue;
        least = -1;
      }
      branch(peg, id);
    }
    return {};
  }

 private:
  struct Peg {
    Point at;
    Point heading{};    ///< Zero at the start.
    double height = 0;  ///< Of the road.
    double room_m = 0;  ///< Of the straight behind it, for a curve.
    double cost = 0;
    int parent = -1;
    int beside = 0;            ///< The nearest point of the guide.
    double leg_m = kInfinity;  ///< Since the last hairpin.
    int goal = 0;              ///< The one that it is at, or else the most promising.
    bool arrived = false;
  };
  struct Goal {
    Point at;
    double height = 0;
  };

  Cell bin_of(Point p) const {
    const Point place = (p - room_.low) * (1.5 / rules_.step_m);
    return {static_cast<int>(place.x), static_cast<int>(place.y)};
  }

  /// Pegs with one bin and much the same heading count as one.
  Cell state_of(const Peg& peg) const {
    const Point way = peg.heading;
    const bool stiff = sectors_ > 4;
    const int sector = (way.x > 0 ? 1 : 0) + (way.y > 0 ? 2 : 0) +
                       (stiff && std::abs(way.x) > std::abs(way.y) ? 4 : 0) +
                       (stiff && peg.room_m >= rules_.radius_m ? 8 : 0);
    const Cell bin = bin_of(peg.at);
    return {sectors_ * bin.x + sector, bin.y};
  }

  Point gradient_at(Point p) const {
    const double half = rules_.step_m / 2;
    const auto along = [&](Point d) {
      const double rise = terrain_.height_at(p + d) - terrain_.height_at(p - d);
      return std::isnan(rise) ? 0 : rise / rules_.step_m;
    };
    return {along({half, 0}), along({0, half})};
  }

  /// The headings in which one step changes the road's height by each of these, first on the right
  /// of the fall line and then on its left. They are refined side by side, which is much quicker.
  std::array<Point, 6> headings_for(const Peg& peg, Point gradient,
                                    const std::array<double, 3>& changes) const {
    const double per_most = 1 / (norm(gradient) * rules_.step_m);
    const double near_m = 0.02 * rules_.slope * rules_.step_m + rules_.earthwork_m / 8;
    const double above = peg.height - terrain_.height_at(peg.at);
    const Point uphill = unit(gradient);
    std::array<double, 6> cosines{};
    std::array<Point, 6> ways;
    const auto aim = [&](std::size_t i, double more) {
      const double cosine = cosines[i] =
          std::min(std::max(cosines[i] + more * per_most, -1.0), 1.0);
      ways[i] = turned(uphill, cosine, (i < 3 ? -1 : 1) * std::sqrt(1 - cosine * cosine));
    };
    for (std::size_t i = 0; i < ways.size(); ++i) aim(i, above + changes[i % 3]);
    for (int attempt = 0; attempt < 2; ++attempt) {
      std::array<double, 6> misses{};
      for (std::size_t i = 0; i < ways.size(); ++i)
        misses[i] =
            peg.height + changes[i % 3] - terrain_.height_at(peg.at + ways[i] * rules_.step_m);
      for (std::size_t i = 0; i < ways.size(); ++i)
        aim(i, std::abs(misses[i]) > near_m ? misses[i] : 0);
    }
    return ways;
  }

  void branch(const Peg& peg, int id) {
    constexpr double kAim = 0.94;  // Of the limit, since the ground bends within a step.
    const double step = rules_.step_m;
    const double reach_m = 4 * step + 2 * rules_.radius_m;
    for (int g = 0; g < std::ssize(goals_); ++g)
      if (dot(peg.at - goals_[g].at, peg.at - goals_[g].at) < reach_m * reach_m)
        offer(peg, id, goals_[g].at, g);
    const Goal& goal = goals_[peg.goal];
    const Point gradient = gradient_at(peg.at);
    if (norm(gradient) > kCliff) return;
    const auto go = [&](Point way) { offer(peg, id, peg.at + within_reach(peg, way) * step); };
    go(unit(guide_[std::min<std::size_t>(peg.beside + 3, guide_.size() - 1)] - peg.at));
    if (peg.parent >= 0) go(peg.heading);
    if (norm(gradient) < rules_.slope) {
      const Point ahead = peg.parent >= 0 ? peg.heading : unit(goal.at - peg.at);
      for (const double side : {-1.0, 1.0}) go(turned(ahead, 0.8, 0.6 * side));
      return;
    }
    const double rise = kAim * rules_.slope * step;
    const double rest = goal.height - peg.height;
    const auto ways = headings_for(peg, gradient, {rise, -rise, std::abs(rest) < rise ? rest : 0});
    for (const double side : {-1.0, 1.0}) {
      for (const Point way : std::span(ways).subspan(side < 0 ? 0 : 3, 3)) go(way);
      // The middle of a hairpin.
      if (rules_.radius_m > 0 && peg.room_m >= rules_.radius_m)
        offer(peg, id, peg.at + left_of(peg.heading) * (2.02 * rules_.radius_m * side));
    }
  }

  /// The heading nearest to `way` that the radius allows.
  Point within_reach(const Peg& peg, Point way) const {
    if (peg.parent < 0 || rules_.radius_m == 0) return way;
    const double tangent = 0.999 * std::min(peg.room_m, 0.6 * rules_.step_m) / rules_.radius_m;
    const double cosine = (1 - tangent * tangent) / (1 + tangent * tangent);
    if (dot(peg.heading, way) >= cosine) return way;
    return turned(peg.heading, cosine,
                  std::copysign(std::sqrt(1 - cosine * cosine), cross(peg.heading, way)));
  }

  /// Carries the road's height along the leg, as near to the ground as the grade lets it. Returns
  /// the mean square of its earthwork, as a share of the most; infinite if that is too much.
  double climb(Point from, Peg& to, double length_m) const {
    const int samples = static_cast<int>(std::ceil(1.99 * distance(from, to.at) / rules_.step_m));
    const double most = rules_.slope * length_m / samples;
    double sum = 0;
    double off = 0;
    for (int i = 1; i <= samples; ++i) {
      const double ground = terrain_.height_at(between(from, to.at, 1.0 * i / samples));
      const double spare = most * (samples - i);
      const double wanted = to.arrived ? std::clamp(ground, goals_[to.goal].height - spare,
                                                    goals_[to.goal].height + spare)
                                       : ground;
      to.height = std::clamp(wanted, to.height - most, to.height + most);
      off = std::abs(ground - to.height);
      if (!(off <= rules_.earthwork_m)) return kInfinity;
      if (off > 0) sum += off * off / (rules_.earthwork_m * rules_.earthwork_m);
    }
    return to.arrived && to.height != goals_[to.goal].height ? kInfinity : sum / samples;
  }

  /// What a peg pays for being the end of a hairpin, which it also records. A turn counts whether
  /// it is made at once or in two steps, and counts several times over at the end of a short leg.
  double turn_about(const Peg& from, Peg& peg, double run) const {
    constexpr double kLongLegM = 250;
    constexpr double kShortLeg = 4;  // How much more it costs right after the last.
    peg.leg_m = from.leg_m + run;
    if (from.parent < 0 || rules_.hairpin_m == 0) return 0;
    double cosine = dot(from.heading, peg.heading);
    if (from.leg_m > 1.01 * rules_.step_m)
      cosine = std::min(cosine, dot(pegs_[from.parent].heading, peg.heading));
    if (cosine >= 0) return 0;
    peg.leg_m = run;
    return rules_.hairpin_m * std::min(1.0, -2 * cosine) *
           (1 + kShortLeg * std::max(0.0, 1 - from.leg_m / kLongLegM));
  }

  /// Moves a peg's point of the guide on to the nearest, and returns how far off that is.
  double follow_guide(Peg& peg) const {
    const auto gap = [&](int i) { return dot(guide_[i] - peg.at, guide_[i] - peg.at); };
    const int last = std::min(static_cast<int>(guide_.size()) - 1, peg.beside + 5);
    int nearest = peg.beside;
    double least = gap(nearest);
    for (int i = std::max(0, peg.beside - 3); i <= last; ++i) {
      nearest += (i - nearest) * static_cast<int>(gap(i) < least);
      least = std::min(least, gap(i));
    }
    peg.beside = nearest;
    return std::sqrt(least);
  }

  /// A step to a point, which may be one of the goals.
  void offer(const Peg& from, int id, Point to, int goal = -1) {
    constexpr double kHairpinSteps = 3;  // What turning right round costs.
    constexpr double kWet = 4;
    const double run = distance(from.at, to);
    if (run < 1e-3) return;
    Peg peg{to, (to - from.at) * (1 / run), from.height, 0, from.cost, id, from.beside};
    peg.arrived = goal >= 0;
    peg.goal = goal;
    const double cosine =
        from.parent < 0 ? 1 : std::clamp(dot(from.heading, peg.heading), -1.0, 1.0);
    if (cosine < -0.995) return;
    const double half_turn =  // Its tangent.
        rules_.radius_m > 0 ? std::sqrt((1 - cosine) / (1 + cosine)) : 0;
    const double tangent_m = rules_.radius_m * half_turn;
    if (tangent_m > std::min(from.room_m, run) + 1e-4) return;
    peg.room_m = run - tangent_m + (cosine > 1 - 1e-12 ? from.room_m : 0);
    const Cell state = state_of(peg);
    const auto is_outdone = [least = peg.arrived ? kNoData : least_keys_[state]](double key) {
      return least <= static_cast<float>(key);
    };
    if (is_outdone(from.cost + run)) return;
    const double turn_m =
        kHairpinSteps * rules_.step_m * std::sqrt((1 - cosine) / 2) + turn_about(from, peg, run);
    if (is_outdone(from.cost + run + turn_m)) return;
    const Cell cell = terrain_.frame.cell_at(to);
    if (!terrain_.open(cell)) return;
    const double cut_short_m =
        tangent_m > 0 ? 2 * (tangent_m - rules_.radius_m * std::atan(half_turn)) : 0;
    const double earthwork = climb(from.at, peg, run - cut_short_m);
    if (earthwork == kInfinity) return;

    const double stray_m = follow_guide(peg);
    // The guide has chosen where wide water is crossed.
    const bool wide = wide_depth(terrain_, cell) > 0;
    if (stray_m > (wide ? terrain_.frame.cell_size : rules_.corridor_m)) return;
    const double costlier =
        terrain_.friction.empty()
            ? 1
            : std::fmax(1, std::fmin(1e6, terrain_.friction[cell] /
                                              terrain_.friction.get(
                                                  terrain_.frame.cell_at(guide_[peg.beside]), 1)));
    peg.cost += run * (costlier + std::pow(2 * stray_m / rules_.corridor_m, 2) + earthwork +
                       (terrain_.dry(cell) ? 0 : kWet)) +
                turn_m;
    const double key = key_of(peg, stray_m);
    if (is_outdone(key) || !rules_.clear(from.at, to)) return;
    if (!peg.arrived) least_keys_.at(state) = static_cast<float>(key);
    enqueue(peg, key);
  }

  /// Its cost, and a guess at the rest. It also gets its most promising goal.
  double key_of(Peg& peg, double stray_m) const {
    constexpr double kGreed = 3;
    double squared = peg.arrived ? 0 : kInfinity;  // Of the metres still to go.
    const double per_slope = 1 / rules_.slope;
    for (int g = 0; g < std::ssize(goals_) && !peg.arrived; ++g) {
      const double climb_m = (goals_[g].height - peg.height) * per_slope;
      const Point way =
          goals_.size() == 1 ? Point{to_go_[peg.beside], stray_m} : goals_[g].at - peg.at;
      if (const double own = std::max(dot(way, way), climb_m * climb_m); own < squared)
        std::tie(squared, peg.goal) = std::pair(own, g);
    }
    return peg.cost + kGreed * std::sqrt(squared);
  }

  void enqueue(const Peg& peg, double key) {
    queue_.push({key, static_cast<int>(pegs_.size())});
    pegs_.push_back(peg);
  }

  Line line_to(int id) const {
    Line line;
    for (; id >= 0; id = pegs_[id].parent) line.push_back(pegs_[id].at);
    std::reverse(line.begin(), line.end());
    return drop_straight_vertices(line, 1e-6);
  }

  const Terrain& terrain_;
  const GradeLineParameters& rules_;
  Line guide_;
  std::vector<Goal> goals_;
  std::vector<double> to_go_;  ///< Along the guide, from each of its points.
  std::deque<Peg> pegs_;
  NodeHeap queue_;
  Box room_;
  int sectors_;
  SparseGrid<float> least_keys_;  ///< Of each state; negative once it is settled.
};

}  // namespace

std::optional<Line> grade_line(const Terrain& terrain, const Line& guide,
                               const GradeLineParameters& parameters) {
  require(!guide.empty(), "the guide has no points");
  return grade_line(terrain, guide, parameters, std::array{Terminal{guide.front()}},
                    std::array{Terminal{guide.back()}});
}

std::optional<Line> grade_line(const Terrain& terrain, const Line& guide,
                               const GradeLineParameters& parameters,
                               std::span<const Terminal> starts, std::span<const Terminal> goals) {
  require(!guide.empty(), "the guide has no points");
  for (const auto ends : {starts, goals})
    for (const Terminal& end : ends)
      if (std::isnan(terrain.height_at(end.at))) return {};
  return Surveyor(terrain, guide, parameters, starts, goals).run();
}

}  // namespace wend
