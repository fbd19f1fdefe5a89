#pragma once

#include "design/finished.hpp"

namespace wend {

struct Designs {
  std::vector<Design> roads;  ///< The cheapest first.
  std::string failure;      ///< If there is none: which limit stops it, where, and what would help.
  bool bad_points = false;  ///< The fault lies with the points themselves.
};

/// Up to `count` roads through the points that really differ. Galin's search finds each corridor;
/// then the line is set out off the grid, and its plan and profile are improved in turn.
Designs design_roads(const RoadSite& site, const RoadStandard& standard, const Line& points,
                     const RouteOptions& options, int count = 1);

/// The share of one road that runs near another.
double shared_part(const Design& road, const Design& other);

}  // namespace wend
