#pragma once

#include "design/route.hpp"

namespace wend {

struct Planned {
  std::optional<Route> route;
  std::string failure;  ///< If there is no route: which limit fails, and where.
};

/// Galin's road through the points, in order. The finished line keeps all the standard's limits and
/// enters no closed cell.
Planned plan_route(const Terrain& terrain, const RoadStandard& standard, const Line& points,
                   const RouteOptions& options);

}  // namespace wend
