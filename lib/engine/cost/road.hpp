#pragma once

#include <span>

#include "cost/models.hpp"
#include "grid/terrain.hpp"

namespace wend {

/// What makes ground costly or cheap for a road. docs/methods.md gives the formula.
struct RoadCostOptions {
  double grade_percent = 11.5;  ///< The grade that doubles the cost.
  double hillside = 0.33;       ///< Weight of the ground's steepness, whichever way the road runs.
  double valley_width_m = 750;  ///< How far the surroundings reach that make a valley.
  /// Larger cells flatten slopes and show only larger valleys. The values above are for 100 m
  /// cells, and scale with this power of the cell size.
  double coarsening = 0.4;
  double town_pull = 0.55;   ///< Weight of the nearness of towns.
  double town_ground = 0.4;  ///< Weight of being the kind of ground that towns are on.
  double town_level = 0.09;  ///< Weight of lying above or below the towns nearby.
  double river_m = 60;       ///< A river crossing costs this much level road.
  double water = 7;          ///< Extra cost of each metre over water.
  double forest = 0.5;       ///< Extra cost of each metre through the densest vegetation.
  double settlement = 0.25;  ///< Weight of the houses beside the road.
  /// Steeper ground is climbed by hairpins, where the cells can show them; zero for never.
  double ruling_grade_percent = 12;
  double max_grade_percent = 0;  ///< A hard limit, which rules at any cell size; zero for none.
};

CostField road_cost(const Terrain& terrain, std::span<const Town> towns,
                    const RoadCostOptions& options);

/// The grade in percent from which a road must zigzag on such cells; infinite if it never must.
double ruling_grade(const RoadCostOptions& options, double cell_size);

}  // namespace wend
