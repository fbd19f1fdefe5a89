#pragma once

#include "grid/terrain.hpp"
#include "plan/project.hpp"

namespace wend {

/// What a new road of two lanes along a line would take, at the precision of a programme: a
/// balanced bench in each hillside, a bridge over each river, wide water or stretch of nodata, and
/// a culvert for each stream.
Quantities estimate_road(const Terrain& terrain, const Line& line);

/// Gives a project its quantities and price, and calls it a bridge if that is most of the work.
void estimate(Project& project, const Terrain& terrain, const Prices& prices);

/// Whether a cell is more water than land.
inline bool is_wide_water(const Terrain& terrain, Cell c) {
  return terrain.water_depth.get(c, 0) > kShoreDepthM * terrain.river.get(c, 0);
}

/// Assumed for a river that is narrower than the cells.
constexpr double kNarrowBridgeM = 20;

}  // namespace wend
