#include "alignment/moves.hpp"

#include <numbers>

#include "core/error.hpp"
#include "grid/neighbourhood.hpp"

namespace wend {

namespace {
constexpr double kLongestCells = 300;
double angle_of(Cell offset) { return std::atan2(offset.y, offset.x); }
double apart(double a, double b) { return std::abs(std::remainder(a - b, 2 * std::numbers::pi)); }
}  // namespace

std::vector<Cell> ring(double inner, double outer) {
  std::vector<Cell> offsets;
  for_each_offset(static_cast<int>(outer), [&](Cell o) {
    if (squared(o) > inner * inner && squared(o) < outer * outer) offsets.push_back(o);
  });
  return offsets;
}

Moves::Moves(const Pricing& pricing, int mask, int samples)
    : steps_(Neighbourhood::mask(mask).offsets) {
  const RoadStandard& standard = pricing.standard();
  const double cell_size = pricing.terrain().frame.cell_size;
  std::ranges::sort(steps_, {}, angle_of);
  std::vector<double> angles;
  for (const Cell step : steps_) angles.push_back(angle_of(step));
  const std::size_t count = steps_.size();
  for (std::size_t i = 0; i < count; ++i) {
    const double gap = std::max(apart(angles[i], angles[(i + 1) % count]),
                                apart(angles[i], angles[(i + count - 1) % count]));
    const double needed =
        2.001 * Pricing::kTransitionRoom * standard.min_radius_m() * std::tan(gap / 2) / cell_size;
    if (needed > kLongestCells)
      throw Error("a radius of {:.0f} m is too wide for cells of {} m; use a coarser terrain",
                  standard.min_radius_m(), cell_size);
    const int times =
        std::max(1, static_cast<int>(std::ceil(needed / std::hypot(steps_[i].x, steps_[i].y))));
    steps_[i] = {steps_[i].x * times, steps_[i].y * times};
    if (times > 1) approach_ = std::max(approach_, static_cast<int>(std::ceil(2 * needed)));
  }

  hairpin_steps_ = steps_;
  for (const double half_turn : {0.95, 1.2, 1.36})  // Turns of 109, 138 and 156 degrees.
    for (const Cell step : steps_) {
      const double needed =
          2 * Pricing::kTransitionRoom * standard.min_radius_m() * std::tan(half_turn) / cell_size;
      const int times = static_cast<int>(std::ceil(needed / std::hypot(step.x, step.y)));
      const Cell longer{step.x * times, step.y * times};
      if (times > 1 && std::ranges::count(hairpin_steps_, longer) == 0)
        hairpin_steps_.push_back(longer);
    }

  const double longest = standard.longest_span_m(cell_size) / cell_size;
  if (standard.bridges || standard.tunnels) {
    if (longest > kLongestCells)
      throw Error(
          "a span may be at most {} cells long; shorten `max_span` or use a coarser terrain",
          kLongestCells);
    ring_ = ring(std::max(1.5, standard.min_span_m / cell_size), longest);
    if (ring_.empty())
      throw UsageError("no span fits between `min_span` and `max_span` on cells of {} m",
                       cell_size);
  }
  tabulate_headings(std::max(approach_, ring_.empty() ? 0 : static_cast<int>(longest)), angles);
  const std::size_t groups =
      samples > 0 ? std::max<std::size_t>(1, (ring_.size() + samples - 1) / samples) : 1;
  leaving_.resize(groups);
  arriving_.resize(groups);
  stride_ = std::lround(std::sqrt(groups) * std::numbers::phi);
  // The R2 sequence over the offsets, cut into equal runs, spreads each group evenly over the ring.
  const auto phase = [&](int i) {
    const double value = 0.7548776662466927 * ring_[i].x + 0.5698402909980532 * ring_[i].y;
    return value - std::floor(value);
  };
  std::size_t rank = 0;
  for (const int i : order_by(ring_.size(), phase)) {
    const std::size_t own = rank++ * groups / ring_.size();
    leaving_[own].push_back(ring_[i]);
    arriving_[(own + group(ring_[i])) % groups].push_back(ring_[i]);
  }
  for (auto* lists : {&leaving_, &arriving_})
    for (Path& spans : *lists) std::ranges::stable_sort(spans, {}, squared);
}

void Moves::tabulate_headings(int radius, const std::vector<double>& angles) {
  headings_ = Grid<std::uint8_t>(2 * radius + 1, 2 * radius + 1);
  for_each_offset(radius, [&](Cell offset) {
    const double angle = angle_of(offset);
    const std::size_t after =
        (std::ranges::lower_bound(angles, angle) - angles.begin()) % angles.size();
    const std::size_t before = (after + angles.size() - 1) % angles.size();
    headings_[offset + Cell{radius, radius}] = static_cast<std::uint8_t>(
        apart(angle, angles[before]) < apart(angle, angles[after]) ? before : after);
  });
}

}  // namespace wend
