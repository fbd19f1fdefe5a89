#pragma once

#include "access/region.hpp"
#include "geometry/layer.hpp"

namespace wend {

// What closes the ground and the roads of a region.

/// Closes the terrain's crossings of water that any of these lines touch, since the roads then say
/// who crosses there and how.
void hand_over_crossings(Terrain& terrain, std::span<const Line> roads);

/// Moves the people of cells that something thin has closed to the open cells around, on both
/// sides.
void move_people_off(const Path& cells, const Ground& ground, Grid<float>& people);

/// Moves the people of specks of shore, which only the grid has cut off, to the land beside them.
void join_shore_specks(Region& region);

/// Shuts the roads under the shapes, and the road at each point. An area spares a bridge, a
/// tunnel or a ferry whose ends are outside all areas. Returns the points that have none.
Line close_roads(RoadGraph& graph, const Feature& shapes);

/// Adds proposals to a region's roads. The rules of the lines name them by their place in its list.
void add_proposals(Region& region, RoadLines lines, const Feature& closed);

/// Shuts the ground under lines and the outlines of areas, and returns the cells that were open.
Path close_edges(Ground& ground, const Feature& shapes);

/// Shuts the ground in areas, and the sites there.
void close_areas(Region& region, const Area& areas);

}  // namespace wend
