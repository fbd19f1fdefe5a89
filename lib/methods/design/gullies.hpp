#pragma once

#include "grid/terrain.hpp"

namespace wend {

/// A step of a line along which water gathers.
struct Gully {
  Point from;
  Point to;
  double catchment_km2;
};

/// The cells on which `find_gullies` works; none if the box lies outside.
Frame drainage_frame(const Frame& whole, const Box& box, double most_cells);

/// The gullies in a box, by the area of the box that drains through them. That is the flow
/// accumulation by steepest descent, after Barnes's priority flood has drained the pits. It is
/// worked on at most `most_cells`. An even slope and level ground have none.
std::vector<Gully> find_gullies(const Terrain& terrain, const Box& box, double most_cells);

}  // namespace wend
