#pragma once

#include "alignment/alignment.hpp"
#include "alignment/route_search.hpp"
#include "alignment/standard.hpp"
#include "core/memory.hpp"

namespace wend {

struct RouteOptions {
  int mask = 3;      ///< Galin's k.
  int samples = 50;  ///< Spans tried from each cell; zero tries all.
  LegOptions leg;
  /// How errors name a place.
  std::function<std::string(Point)> describe = [](Point p) {
    return std::to_string(p.x) + "," + std::to_string(p.y);
  };
};

struct Route {
  Alignment alignment;
  CostTerms cost;  ///< Of the finished line.
  double tightest_radius_m = kInfinity;
};

/// The prices of the ground, the bounds of the search and its labels, none wider than a float.
constexpr Footprint kRouteFootprint{14 * kGridBytes, 0};

}  // namespace wend
