#include "reach/bands.hpp"

#include <fmt/format.h>

#include <numeric>

#include "geometry/geos.hpp"

namespace wend {
namespace {

Line smooth_ring(const Line& ring, const Frame& frame) {
  constexpr int kRounds = 8;
  const double slack = 0.49 * frame.cell_size;
  const Box inner = frame.box().grown(-0.01 * frame.cell_size);
  Line anchors;
  for (std::size_t i = 1; i < ring.size(); ++i) {
    const int steps = std::max(
        1, static_cast<int>(std::lround(2 * distance(ring[i - 1], ring[i]) / frame.cell_size)));
    for (int k = 0; k < steps; ++k)
      anchors.push_back(between(ring[i - 1], ring[i], static_cast<double>(k) / steps));
  }
  Line line = anchors;
  for (int round = 0; round < kRounds; ++round) {
    const Line before = line;
    for (std::size_t i = 0, n = line.size(); i < n; ++i) {
      const Point shift =
          (before[(i + n - 1) % n] + before[i] + before[(i + 1) % n]) * (1.0 / 3) - anchors[i];
      if (inner.contains(anchors[i]))
        line[i] = anchors[i] +
                  Point{std::clamp(shift.x, -slack, slack), std::clamp(shift.y, -slack, slack)};
    }
  }
  line.push_back(line.front());
  return drop_straight_vertices(line, 1e-3 * frame.cell_size);
}

}  // namespace

std::vector<double> people_within(const People& people, const Frame& frame, const CostAt& cost,
                                  std::span<const double> limits) {
  std::vector<double> counts(limits.size() + 1);
  people.for_each(frame, [&](Cell c, double count) {
    if (const float own = cost(c); !std::isnan(own))
      counts[std::ranges::lower_bound(limits, own) - limits.begin()] += count;
  });
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  return counts;
}

Area smooth_outline(const Area& cells, const Frame& frame) {
  const double cell_m2 = frame.cell_size * frame.cell_size;
  const double pinhole_m2 = 4.5 * cell_m2;
  const double speck_m2 = area_of(cells) > 50 * cell_m2 ? 1.5 * cell_m2 : 0;
  Area smooth;
  for (const Polygon& polygon : cells) {
    if (std::abs(signed_area(polygon.front())) < speck_m2) continue;
    Polygon rings;
    for (const Line& ring : polygon) rings.push_back(smooth_ring(ring, frame));
    std::erase_if(rings, [](const Line& ring) { return ring.size() < 4; });
    if (!rings.empty()) smooth.push_back(std::move(rings));
  }
  if (smooth.empty()) return cells;
  smooth = dissolve(smooth);
  for (Polygon& polygon : smooth)
    polygon.erase(
        std::remove_if(polygon.begin() + 1, polygon.end(),
                       [&](const Line& hole) { return std::abs(signed_area(hole)) < pinhole_m2; }),
        polygon.end());
  return dissolve(smooth);
}

std::string describe_cost(double cost, const std::string& unit) {
  if (unit != "s" && unit != "min")
    return fmt::format("{:.{}f}{}{}", cost, cost >= 100 || cost == std::round(cost) ? 0 : 2,
                       unit.empty() ? "" : " ", unit);
  const double minutes = unit == "s" ? cost / 60 : cost;
  if (minutes < 59.5) return fmt::format("{:.3g} min", minutes);
  const auto whole = std::llround(minutes);
  return whole % 60 == 0 ? fmt::format("{} h", whole / 60)
                         : fmt::format("{} h {} min", whole / 60, whole % 60);
}

}  // namespace wend
