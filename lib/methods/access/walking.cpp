#include "access/walking.hpp"

#include "access/speeds.hpp"
#include "search/kernel.hpp"

namespace wend {

namespace {
void add(BothWays& sum, float pace, double length_m, double slope) {
  sum.there += minutes_at(pace, length_m, slope * length_m);
  sum.back += minutes_at(pace, length_m, -slope * length_m);
}
}  // namespace

float minutes_at(float pace, double length_m, double rise_m) {
  constexpr double kNoLengthM = 1e-4;
  if (length_m < kNoLengthM) return 0;
  if (pace > 0 && pace < kLeastRider) return static_cast<float>(pace * length_m);
  return single_step_cost(PaceCost{pace > 0}, static_cast<float>(length_m),
                          std::isfinite(rise_m) ? static_cast<float>(rise_m) : 0, pace);
}

std::optional<BothWays> Walking::between(Point a, Point b) const {
  if (!frame().clear(a, b, [this](Cell c) { return open(c); })) return {};
  const double length_m = distance(a, b);
  const double slope = (height_at(b) - height_at(a)) / length_m;
  const Point start = frame().to_grid(a);
  const Point way = frame().to_grid(b) - start;
  BothWays sum{};
  double done = 0;
  frame().trace(a, b, [&](Cell c) {
    const auto leaves = [](int cell, double from, double step) {
      return step == 0 ? 1 : (cell + (step > 0 ? 1 : 0) - from) / step;
    };
    const double t =
        std::clamp(std::min(leaves(c.x, start.x, way.x), leaves(c.y, start.y, way.y)), done, 1.0);
    add(sum, paces_[c], (t - done) * length_m, slope);
    done = t;
  });
  return sum;
}

BothWays Walking::beside(Cell c, Point p, double height_m) const {
  const double length_m = distance(frame().centre(c), p);
  const double slope = (height_m - relief_.elevation[c]) / length_m;
  const float next = paces_.get(frame().cell_at(p), kNoData);
  const double own_m = next == paces_[c] || std::isnan(next) ? length_m : frame().cell_size / 2;
  BothWays sum{};
  add(sum, paces_[c], own_m, slope);
  add(sum, next, length_m - own_m, slope);
  return sum;
}

BothWays Walking::at_pace_of(Cell c, Point a, Point b) const {
  BothWays sum{};
  add(sum, open(c) ? paces_[c] : pace_of(kUsualWalk), distance(a, b),
      (height_at(b) - height_at(a)) / distance(a, b));
  return sum;
}

}  // namespace wend
