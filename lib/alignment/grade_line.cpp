#include "alignment/grade_line.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <queue>

#include "grid/sparse_grid.hpp"

namespace wend {

namespace {

constexpr double kCliff = 1.2;  // No road is cut into steeper ground.

Point turned(Point v, double cosine, double sine) { return v * cosine + left_of(v) * sine; }
Point unit(Point v) { return v * (1 / std::max(norm(v), 1e-12)); }

class Surveyor {
 public:
  Surveyor(const Terrain& terrain, const Line& guide, const Pegging& pegging)
      : terrain_(terrain),
        rules_(pegging),
        guide_(resample(guide, pegging.step_m)),
        goal_(guide.back()),
        goal_height_(terrain.height_at(goal_)),
        to_go_(guide_.size()),
        room_(bounds(guide_).grown(pegging.corridor_m + terrain.frame.cell_size + pegging.step_m)),
        settled_(bin_of(room_.high).x + 1, bin_of(room_.high).y + 1, 0) {
    for (std::size_t i = guide_.size() - 1; i > 0; --i)
      to_go_[i - 1] = to_go_[i] + distance(guide_[i], guide_[i - 1]);
    pegs_.push_back({.at = guide.front(), .height = terrain.height_at(guide.front())});
    queue_.emplace(0, 0);
  }

  std::optional<Line> run() {
    const double needed =
        std::max(to_go_[0], std::abs(goal_height_ - pegs_[0].height) / rules_.slope) /
            rules_.step_m +
        10;
    while (!queue_.empty() &&
           (rules_.effort == 0 || static_cast<double>(pegs_.size()) < rules_.effort * needed)) {
      const int id = queue_.top().second;
      queue_.pop();
      const Peg peg = pegs_[id];
      if (peg.parent >= 0) {
        if (peg.at != goal_ && is_settled(peg)) continue;
        if (!rules_.clear(pegs_[peg.parent].at, peg.at)) continue;
        if (peg.at == goal_) return line_to(id);
        settled_.at(bin_of(peg.at)) |= bearing_bit(peg);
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
    int beside = 0;  ///< The nearest point of the guide.
  };

  Cell bin_of(Point p) const {
    const Point place = (p - room_.low) * (1.5 / rules_.step_m);
    return {static_cast<int>(place.x), static_cast<int>(place.y)};
  }

  /// Pegs with one bin and one such bit count as one.
  unsigned bearing_bit(const Peg& peg) const {
    const Point way = peg.heading;
    const bool stiff = rules_.radius_m > rules_.step_m;
    const unsigned sector = (way.x > 0 ? 1 : 0) + (way.y > 0 ? 2 : 0) +
                            (stiff && std::abs(way.x) > std::abs(way.y) ? 4 : 0) +
                            (stiff && peg.room_m >= rules_.radius_m ? 8 : 0);
    return 1U << sector;
  }

  bool is_settled(const Peg& peg) const {
    return (settled_[bin_of(peg.at)] & bearing_bit(peg)) != 0;
  }

  Point gradient_at(Point p) const {
    const double half = rules_.step_m / 2;
    const auto along = [&](Point d) {
      const double rise = terrain_.height_at(p + d) - terrain_.height_at(p - d);
      return std::isnan(rise) ? 0 : rise / rules_.step_m;
    };
    return {along({half, 0}), along({0, half})};
  }

  /// The heading, to one side of the fall line, in which one step ends at a wanted height.
  Point heading_to_height(Point from, Point gradient, double wanted, double side) const {
    const double most = norm(gradient) * rules_.step_m;
    double cosine = (wanted - terrain_.height_at(from)) / most;
    Point way;
    for (int attempt = 0; attempt < 3; ++attempt) {
      cosine = std::clamp(cosine, -1.0, 1.0);
      way = turned(unit(gradient), cosine, side * std::sqrt(1 - cosine * cosine));
      const double miss = wanted - terrain_.height_at(from + way * rules_.step_m);
      if (!(std::abs(miss) > 0.02 * rules_.slope * rules_.step_m + rules_.earthwork_m / 8)) break;
      cosine += miss / most;
    }
    return way;
  }

  void branch(const Peg& peg, int id) {
    constexpr double kAim = 0.94;  // Of the limit, since the ground bends within a step.
    const double step = rules_.step_m;
    if (distance(peg.at, goal_) < 4 * step + 2 * rules_.radius_m) offer(peg, id, goal_);
    const Point gradient = gradient_at(peg.at);
    if (norm(gradient) > kCliff) return;
    const auto go = [&](Point way) { offer(peg, id, peg.at + within_reach(peg, way) * step); };
    go(unit(guide_[std::min<std::size_t>(peg.beside + 3, guide_.size() - 1)] - peg.at));
    if (peg.parent >= 0) go(peg.heading);
    const double rise = kAim * rules_.slope * step;
    for (const double side : {-1.0, 1.0}) {
      if (norm(gradient) < rules_.slope) {
        const Point ahead = peg.parent >= 0 ? peg.heading : unit(goal_ - peg.at);
        go(turned(ahead, 0.8, 0.6 * side));
        continue;
      }
      const double rest = goal_height_ - peg.height;
      for (const double change : {rise, -rise, std::abs(rest) < rise ? rest : 0})
        go(heading_to_height(peg.at, gradient, peg.height + change, side));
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
      to.height = std::clamp(ground, to.height - most, to.height + most);
      off = std::abs(ground - to.height);
      if (!(off <= rules_.earthwork_m)) return kInfinity;
      if (off > 0) sum += off * off / (rules_.earthwork_m * rules_.earthwork_m);
    }
    return to.at == goal_ && off > 0 ? kInfinity : sum / samples;
  }

  void offer(const Peg& from, int id, Point to) {
    constexpr double kHairpinSteps = 3;  // What turning right round costs.
    constexpr double kGreed = 2;
    constexpr double kWet = 4;
    const double run = distance(from.at, to);
    if (run < 1e-3 || !terrain_.open(terrain_.frame.cell_at(to))) return;
    Peg peg{to, (to - from.at) * (1 / run), from.height, 0, from.cost, id, from.beside};
    if (to != goal_ && is_settled(peg)) return;
    const double cosine =
        from.parent < 0 ? 1 : std::clamp(dot(from.heading, peg.heading), -1.0, 1.0);
    const double half_turn = std::sqrt((1 - cosine) / std::max(1 + cosine, 1e-9));  // Its tangent.
    const double tangent_m = rules_.radius_m * half_turn;
    if (tangent_m > std::min(from.room_m, run) + 1e-4 || cosine < -0.995) return;
    peg.room_m = run - tangent_m + (cosine > 1 - 1e-12 ? from.room_m : 0);
    const double cut_short_m = 2 * (tangent_m - rules_.radius_m * std::atan(half_turn));
    const double earthwork = climb(from.at, peg, run - cut_short_m);
    if (earthwork == kInfinity) return;

    const int last = static_cast<int>(guide_.size()) - 1;
    const auto gap = [&](int i) { return dot(guide_[i] - to, guide_[i] - to); };
    for (int i = std::max(0, from.beside - 3); i <= std::min(last, from.beside + 5); ++i)
      if (gap(i) < gap(peg.beside)) peg.beside = i;
    const double stray_m = std::sqrt(gap(peg.beside));
    const Cell cell = terrain_.frame.cell_at(to);
    // The guide has chosen where wide water is crossed.
    const bool wide =
        terrain_.water_depth.get(cell, 0) > kShoreDepthM * terrain_.river.get(cell, 0);
    if (stray_m > (wide ? terrain_.frame.cell_size : rules_.corridor_m)) return;
    const double dearer =
        terrain_.friction.empty()
            ? 1
            : std::fmax(1, std::fmin(1e6, terrain_.friction[cell] /
                                              terrain_.friction.get(
                                                  terrain_.frame.cell_at(guide_[peg.beside]), 1)));
    peg.cost += run * (dearer + std::pow(2 * stray_m / rules_.corridor_m, 2) + earthwork +
                       (terrain_.dry(cell) ? 0 : kWet)) +
                kHairpinSteps * rules_.step_m * std::sqrt((1 - cosine) / 2);
    const double rest_m = std::max(norm({to_go_[peg.beside], stray_m}),
                                   std::abs(goal_height_ - peg.height) / rules_.slope);
    queue_.emplace(peg.cost + (to == goal_ ? 0 : kGreed * rest_m), static_cast<int>(pegs_.size()));
    pegs_.push_back(peg);
  }

  Line line_to(int id) const {
    Line line;
    for (; id >= 0; id = pegs_[id].parent) line.push_back(pegs_[id].at);
    std::reverse(line.begin(), line.end());
    return drop_straight_vertices(line, 1e-6);
  }

  const Terrain& terrain_;
  const Pegging& rules_;
  Line guide_;
  Point goal_;
  double goal_height_;
  std::vector<double> to_go_;  ///< Along the guide, from each of its points.
  std::vector<Peg> pegs_;
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>>
      queue_;
  Box room_;
  SparseGrid<std::uint16_t> settled_;
};

}  // namespace

std::optional<Line> grade_line(const Terrain& terrain, const Line& guide, const Pegging& pegging) {
  if (std::isnan(terrain.height_at(guide.front()) + terrain.height_at(guide.back()))) return {};
  return Surveyor(terrain, guide, pegging).run();
}

}  // namespace wend
