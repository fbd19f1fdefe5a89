#pragma once

#include "grid/terrain.hpp"

namespace wend {

struct Centres {
  std::vector<Town> towns;
  double people_outside = 0;
};

/// Finds the peaks of a raster of people per cell, at least `spacing_m` apart, and gives everyone
/// in the area to the nearest. People within `snap_m` of dry ground count as inside.
Centres find_centres(const std::string& path, const Terrain& terrain, double spacing_m,
                     double snap_m);

}  // namespace wend
