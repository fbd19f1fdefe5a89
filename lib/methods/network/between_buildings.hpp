#pragma once

#include "alignment/limits.hpp"
#include "graph/network.hpp"

namespace wend {

/// No end of a way moves farther than this.
constexpr double kFarthestMoveM = 250;

/// Moves the new ways of one kind, and the junctions that only they meet at, off the footprints and
/// into the gaps nearby. They keep their junctions and cross no other way. A stretch stays as it is
/// if it has no such gap, or if a road would break its `limits` there.
void move_between_buildings(std::vector<Road>& ways, WayKind kind, const Terrain& terrain,
                            const Area& footprints, const RoadLimits& limits);

/// How many of the footprints the new ways pass through.
std::size_t buildings_crossed(const Network& network, const Area& footprints);

}  // namespace wend
