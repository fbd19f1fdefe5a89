#pragma once

#include "core/tally.hpp"
#include "grid/terrain.hpp"

namespace wend {

struct Centres {
  std::vector<Town> towns;
  double people_outside = 0;
  Tally tally{};
};

/// Finds the peaks of a raster of people, at least `spacing_m` apart, and gives everyone in the
/// area to the nearest. People on water move to dry ground within `snap_m`.
Centres find_centres(const std::string& path, const Terrain& terrain, double spacing_m,
                     double snap_m);

}  // namespace wend
