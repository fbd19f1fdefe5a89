#include "design/along.hpp"
#include "design/design.hpp"
#include "design/engineer_released.hpp"
#include "design/route_released.hpp"

namespace wend {

Planned plan_route(const Terrain& terrain, const RoadStandard& standard, const Line& points,
                   const RouteOptions& options) {
  Designs designs = design_roads(RoadSite(terrain), standard, points, options);
  return designs.roads.empty() ? Planned{{}, designs.failure}
                               : Planned{std::move(designs.roads[0].route), {}};
}

Alignment raise_profile(const Terrain& terrain, const RoadStandard& standard, const Line& corners,
                        const std::vector<Structure>& planned, std::vector<Station> stations,
                        double max_grade_percent, std::array<double, 2> lifts_m) {
  const RoadSite site(terrain);
  const RoadLimits limits{.grade_percent = max_grade_percent, .lifts_m = lifts_m};
  return design_along(Costing(site, standard), {corners, planned, false, limits},
                      std::move(stations))
      .route.alignment;
}

std::vector<Road> engineer(const Terrain& terrain, const RoadStandard& standard,
                           const std::vector<Road>& roads, bool smooth) {
  return engineer(terrain, standard, roads, smooth, {});
}

}  // namespace wend
