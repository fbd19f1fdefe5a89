#pragma once

#include <span>

#include "cost/models.hpp"
#include "grid/terrain.hpp"

namespace wend {

/// The weights and maxima of Martek (2012). A step of one cell on bare, level ground costs
/// `distance_weight`.
struct MartekOptions {
  double distance_weight = 1;
  double slope_weight = 3;
  double max_slope_m =
      0;  ///< Height difference that closes a step; zero chooses it from the terrain.
  double water_weight = 10;
  double max_water_m = 30;
  double foliage_weight = 1;
  double max_foliage = 2;  ///< Above the densest vegetation, so that no forest is closed.
  double population_weight = 1;
  double max_population = 3000;
  double population_spread = 3;  ///< Cells.
};

CostField martek_cost(const Terrain& terrain, std::span<const Town> towns,
                      const MartekOptions& options);

}  // namespace wend
