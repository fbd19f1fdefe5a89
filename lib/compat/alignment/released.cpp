#include "alignment/regrade_released.hpp"
#include "alignment/route_search_released.hpp"
#include "alignment/standards.hpp"

namespace wend {

std::optional<Line> road_between(const Terrain& terrain, Point from, Point to,
                                 const SegmentIndex& others, const RoadLimits& limits) {
  return road_between(terrain, {from, to}, std::array{Terminal{from}}, std::array{Terminal{to}},
                      others, limits, 2);
}

CostTerms cost_of(const Pricing& pricing, const Waypoints& waypoints) {
  CostTerms terms;
  for (std::size_t i = 1; i < waypoints.size(); ++i) {
    const Cell from = waypoints[i - 1].cell;
    const Cell to = waypoints[i].cell;
    if (waypoints[i].arrival == Structure::kSurface)
      terms += pricing.surface(from, to);
    else
      (waypoints[i].arrival == Structure::kBridge ? terms.bridges : terms.tunnels) +=
          pricing.span(from, to).cost;
    if (i > 1) terms.curvature += pricing.turn(from - waypoints[i - 2].cell, to - from);
  }
  return terms;
}

}  // namespace wend
