#pragma once

#include "design/costing.hpp"
#include "design/route.hpp"

namespace wend {

/// What a metre of road through each cell of a frame can expect to lose by buildings.
Grid<float> building_rates(const Costing& costing, const Frame& frame);

/// The terrain on which corridors are sought: on cells `factor` times as large, where a narrow
/// river is costly to cross and closes nothing. A cell is closed or wet if any part of it is. Its
/// friction rises with its buildings, and falls on an existing road.
Terrain corridor_terrain(const Costing& costing, int factor);

/// How much coarser it is best made. Cells much smaller than the least radius show no other
/// corridor.
int coarsening_for(const Frame& frame, const RoadStandard& standard, double trip_m);

/// The search of Galin and others (2010) between the points in turn. A step that is too steep
/// stands for a flight of hairpins, at their cost. Empty if there is no way.
std::vector<FoundLeg> find_corridor(const Pricing& pricing, const Line& points,
                                    const RouteOptions& options);

/// Which limit leaves no way on the grid, where, and what would help; empty if none does.
std::string why_no_corridor(const Terrain& terrain, const RoadStandard& standard,
                            const Line& points, const RouteOptions& options);

}  // namespace wend
