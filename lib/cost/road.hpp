#pragma once

#include <span>

#include "cost/models.hpp"
#include "grid/terrain.hpp"

namespace wend {

/// What makes ground dear or cheap for a road. docs/methods.md gives the formula.
struct RoadCostOptions {
  double grade_percent = 6;  ///< The grade that doubles the cost, measured over 100 m.
  double grade_fade = 0.4;   ///< How fast that grade falls as cells grow and flatten the relief.
  double hillside = 0.3;     ///< Weight of the ground's steepness, whichever way the road runs.
  double valley = 0.5;       ///< Weight of height above the surroundings.
  double valley_width_m = 1500;  ///< How far the surroundings reach.
  double town_pull = 0.3;        ///< Weight of the nearness of towns.
  double town_reach = 0.4;       ///< How far a town pulls, in town spacings.
  double river_m = 500;          ///< A river crossing costs this much level road.
  double water = 5;              ///< Extra cost of each metre over water.
  double forest = 0.5;           ///< Extra cost of each metre through the densest vegetation.
};

/// The median distance from a town to its nearest neighbour, and at least `least_m`.
double town_spacing(std::span<const Town> towns, double least_m);

CostField road_cost(const Terrain& terrain, std::span<const Town> towns,
                    const RoadCostOptions& options);

}  // namespace wend
