#pragma once

#include "earthworks/grading.hpp"

namespace wend {

/// A pad is level this far round its building.
constexpr double kApronM = 1;

/// A pad for each footprint on the terrain, at the height where its cut balances its fill.
std::vector<Pad> pads_for(const Terrain& terrain, const Area& footprints);

/// The point itself, if it is on the pad.
Point nearest_in(const Pad& pad, Point p);

/// The earth that levels them, without their side slopes.
Volumes volumes_of(const Terrain& terrain, const std::vector<Pad>& pads);

/// Ramps the end of each road that stops at a building to the height of its floor.
void meet_doors(std::vector<Road>& roads, const std::vector<Pad>& pads);

}  // namespace wend
