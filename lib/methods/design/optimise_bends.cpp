#include "design/optimise_bends.hpp"

#include <numbers>

#include "core/job.hpp"
#include "design/initial_alignment.hpp"
#include "geometry/measure.hpp"

namespace wend {
namespace {

class BendOptimiser {
 public:
  BendOptimiser(const Costing& costing, Geometry& road, const Line& vias)
      : costing_(costing), bends_(road.bends) {
    const std::vector<Element> elements = elements_of(bends_);
    const int steps = static_cast<int>(std::ceil(length_of(elements) / costing.sample_m()));
    step_m_ = length_of(elements) / steps;
    Line line;
    walk_along(elements, steps, [&](Pose pose, double) {
      heights_.push_back(road.profile.at(step_m_ * static_cast<double>(line.size())));
      line.push_back(pose.at);
    });
    others_.emplace(Lines{line}, 4 * costing.clearance_m());
    for (const Point via : vias)
      vias_.emplace_back(step_m_ * others_->nearest(via).value().segment->vertex, via);
    marks_ = marks_of(elements, 0, length_of(elements));
    marks_.insert(marks_.begin(), {0, 0});
    marks_.push_back({length_of(elements), length_of(elements)});
  }

  Line run(double step_m) {
    for (std::size_t i = 1; i + 1 < bends_.size(); ++i) do
        heed_cancellation();
      while (improve(i, step_m) && i + 1 < bends_.size());
    const std::vector<Element> elements = elements_of(bends_);
    Line old_chainages{{0, 0}};
    const Line now = marks_of(elements, 0, length_of(elements));
    for (std::size_t i = 0; i < now.size(); ++i)
      old_chainages.insert(old_chainages.end(),
                           {{now[i].x, marks_[i + 1].x}, {now[i].y, marks_[i + 1].y}});
    old_chainages.push_back({length_of(elements), marks_.back().x});
    Line heights;
    const int steps = static_cast<int>(std::ceil(length_of(elements) / step_m_));
    for (int i = 0; i <= steps; ++i) {
      const double chainage = length_of(elements) * i / steps;
      heights.push_back({chainage, height_at(value_at(old_chainages, chainage)).x});
    }
    return heights;
  }

 private:
  /// The bends that a change touches, with one more at each side, and the stretch that they cover.
  struct Window {
    std::size_t first;
    std::vector<HorizontalCurve> bends;
    bool from_start;
    bool to_end;
    double from_m;  ///< By the chainage at the start of the pass, as the heights are.
    double to_m;
  };

  /// Where each bend among some elements starts and ends, stretched over a range of chainage.
  static Line marks_of(std::span<const Element> elements, double from_m, double to_m) {
    const double scale = (to_m - from_m) / length_of(elements);
    Line marks;
    double passed = 0;
    for (const Element& element : elements) {
      if (element.first_curvature == 0 && element.last_curvature != 0)
        marks.push_back({from_m + scale * passed, 0});
      passed += element.length_m;
      if (element.first_curvature != 0 && element.last_curvature == 0)
        marks.back().y = from_m + scale * passed;
    }
    return marks;
  }

  Point height_at(double chainage) const {
    const double place =
        std::clamp(chainage / step_m_, 0.0, static_cast<double>(heights_.size()) - 1.000001);
    const auto i = static_cast<std::size_t>(place);
    return between(heights_[i], heights_[i + 1], place - static_cast<double>(i));
  }

  /// Without the straights at the ends that do not change.
  static std::span<const Element> changing(const Window& window,
                                           const std::vector<Element>& elements) {
    return std::span(elements).subspan(
        window.from_start ? 0 : 1,
        elements.size() - (window.from_start ? 0 : 1) - (window.to_end ? 0 : 1));
  }

  /// Infinite if the bends do not fit, or once it is plain that the cost is above `most`.
  double cost_of(const Window& window, double most) const {
    const std::vector<Element> all = elements_of(window.bends);
    if (all.empty()) return kInfinity;
    const std::span<const Element> elements = changing(window, all);
    const double length_m = length_of(elements);
    const int steps = static_cast<int>(std::ceil((window.to_m - window.from_m) / step_m_));
    const double step = length_m / steps;
    const double squeeze = (window.to_m - window.from_m) / length_m;
    double sum = 0;
    for (const Element& element : elements) {
      if (element.first_curvature == 0 && element.last_curvature == 0) continue;
      sum += element.length_m *
             costing_.curve_rate((element.first_curvature + element.last_curvature) / 2);
      if (element.first_curvature == element.last_curvature)
        sum += bend_penalty(costing_, std::abs(element.first_curvature) *
                                          (element.length_m + (&element - 1)->length_m));
    }
    std::vector<std::pair<Point, double>> misses;
    for (const auto& [chainage, via] : vias_)
      if (chainage >= window.from_m - step_m_ && chainage <= window.to_m + step_m_)
        misses.emplace_back(via, kInfinity);
    int i = -1;
    Point before;
    walk_along(elements, steps, [&](Pose pose, double) {
      const Point from = std::exchange(before, pose.at);
      if (++i == 0 || !(sum < most)) return;
      const double chainage = std::lerp(window.from_m, window.to_m, 1.0 * i / steps);
      const GroundSample ground = costing_.sample(from, pose.at, left_of(heading(pose.heading)));
      const Point road = height_at(chainage);
      const double slope = std::abs(road.y * squeeze);
      sum +=
          step * (ground.closed
                      ? 1e6
                      : costing_.rate(ground, road.x - ground.height, step) +
                            costing_.slope_rate(slope) + crowding(pose.at, chainage) +
                            kSteep * std::max(0.0, slope / costing_.max_slope() - kUsualFraction));
      for (auto& [via, miss] : misses)
        miss = std::min(miss, distance(via, foot_of(via, from, pose.at)));
    });
    for (const auto& [via, miss] : misses)
      sum += Costing::kBroken * std::max(0.0, miss - 0.8 * via_reach_m(costing_));
    return sum;
  }

  /// For coming near another part of the road.
  double crowding(Point p, double chainage) const {
    const double gap = 1.15 * costing_.clearance_m();
    double nearest = gap;
    others_->near(Box{p, p}.grown(gap), [&](const SegmentIndex::Segment& s) {
      if (std::abs(step_m_ * s.vertex - chainage) > 3 * gap + 3 * step_m_)
        nearest = std::min(nearest, distance(p, foot_of(p, s.from, s.to)));
    });
    return Costing::kBroken * (gap - nearest) / gap;
  }

  /// What may stand in place of a bend and the next.
  std::vector<std::vector<HorizontalCurve>> variants(std::size_t i, double step_m) const {
    const HorizontalCurve own = bends_[i];
    const HorizontalCurve next = bends_[i + 1];
    const Element before = straight_between(bends_[i - 1], own).value();
    const Element after = straight_between(own, next).value();
    const double turn = deflection(own, before.start.heading, after.start.heading);
    const Point ahead = heading(before.start.heading + std::copysign(turn / 2, own.radius));
    const Point inwards = left_of(ahead) * std::copysign(1, own.radius);
    std::vector<std::vector<HorizontalCurve>> all{{next}};
    if (next.radius != 0) all.emplace_back();
    if (next.radius * own.radius > 0) add_merged(i, before, all);
    for (const Point way : {inwards, inwards * -1, ahead * 2, ahead * -2})
      all.push_back({{own.centre + way * step_m, own.radius, own.spiral_m}, next});
    for (const double factor : {1.6, 0.75}) {
      const double size = std::clamp(factor * std::abs(own.radius), 1.001 * costing_.min_radius_m(),
                                     kWidestRadii * costing_.min_radius_m());
      HorizontalCurve other{own.centre, std::copysign(size, own.radius), spiral_for(size, turn)};
      // A gentle bend keeps its straights, and a sharp one its apex.
      other.centre = own.centre + inwards * ((std::abs(other.offset()) - std::abs(own.offset())) /
                                             (turn < 2 ? std::cos(turn / 2) : 1));
      if (other.radius != own.radius) all.push_back({other, next});
    }
    return all;
  }

  /// One bend for two that turn the same way, between the same straights.
  void add_merged(std::size_t i, const Element& before,
                  std::vector<std::vector<HorizontalCurve>>& all) const {
    const Element after = straight_between(bends_[i + 1], bends_[i + 2]).value();
    const double turn = deflection(bends_[i], before.start.heading, after.start.heading);
    const Point first = before.at(before.length_m).at;
    const Point in = heading(before.start.heading);
    const Point out = heading(after.start.heading);
    for (const double fraction : {0.75, 0.45}) {
      const double size =
          std::clamp((turn < 2.6 ? fraction : fraction + 0.22) * distance(first, after.start.at) /
                         (2 * std::sin(turn / 2)),
                     1.001 * costing_.min_radius_m(), kWidestRadii * costing_.min_radius_m());
      HorizontalCurve bend{between(bends_[i].centre, bends_[i + 1].centre, 0.5),
                           std::copysign(size, bends_[i].radius), spiral_for(size, turn)};
      const Point a = first + left_of(in) * bend.offset();
      const Point b = after.start.at + left_of(out) * bend.offset();
      if (turn < 2.6) bend.centre = a + in * (cross(b - a, out) / cross(in, out));
      all.push_back({bend});
    }
  }

  /// Returns whether a bend went.
  bool improve(std::size_t i, double step_m) {
    const std::size_t last = bends_.size() - 1;
    const std::size_t first = i < 2 ? 0 : i - 2;
    const std::size_t end = std::min(i + 3, last);
    const auto place = [](auto& list, std::size_t k) {
      return list.begin() + static_cast<std::ptrdiff_t>(k);
    };
    const Window window{first,           {place(bends_, first), place(bends_, end + 1)},
                        i == 1,          i + 2 >= last,
                        marks_[i - 1].x, marks_[std::min(i + 2, last)].y};
    double least = cost_of(window, kInfinity) - 1e-3;
    std::optional<Window> best;
    for (const std::vector<HorizontalCurve>& variant : variants(i, step_m)) {
      Window other = window;
      other.bends.insert(
          other.bends.erase(place(other.bends, i - first), place(other.bends, i - first + 2)),
          variant.begin(), variant.end());
      if (const double cost = cost_of(other, least); cost < least)
        std::tie(least, best) = std::pair(cost, std::move(other));
    }
    if (!best) return false;
    const Line marks =
        marks_of(changing(*best, elements_of(best->bends)), window.from_m, window.to_m);
    marks_.insert(marks_.erase(place(marks_, first + 1), place(marks_, end)), marks.begin(),
                  marks.end());
    bends_.insert(bends_.erase(place(bends_, first), place(bends_, end + 1)), best->bends.begin(),
                  best->bends.end());
    return best->bends.size() < window.bends.size();
  }

  static constexpr double kWidestRadii = 60;
  /// Above this share of the grade limit, the profile would soon have no room.
  static constexpr double kUsualFraction = 0.985;
  static constexpr double kSteep = 100;

  const Costing& costing_;
  std::vector<HorizontalCurve>& bends_;
  double step_m_;
  Line heights_;  ///< With the slope, at each step.
  std::optional<SegmentIndex> others_;
  std::vector<std::pair<double, Point>> vias_;
  Line marks_;  ///< Where each bend starts and ends.
};

}  // namespace

double bend_penalty(const Costing& costing, double turn) {
  const double radius = std::min(costing.min_radius_m(), 60.0);
  return radius * (0.4 + 1.2 * turn * turn);
}

LongSection long_section(const Costing& costing, std::span<const Element> elements) {
  const int steps =
      std::max(4, static_cast<int>(std::ceil(length_of(elements) / costing.sample_m())));
  LongSection section{length_of(elements) / steps, {}};
  Point before = elements.front().start.at;
  walk_along(elements, steps, [&](Pose pose, double) {
    GroundSample ground =
        costing.sample(std::exchange(before, pose.at), pose.at, left_of(heading(pose.heading)));
    if (std::isnan(ground.height))
      ground.height = section.samples.empty() ? 0 : section.samples.back().height;
    section.samples.push_back(ground);
  });
  return section;
}

Line optimise_bends(const Costing& costing, Geometry& road, const Line& vias, double step_m) {
  return BendOptimiser(costing, road, vias).run(step_m);
}

}  // namespace wend
