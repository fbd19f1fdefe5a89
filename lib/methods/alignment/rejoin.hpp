// Internal: may change in any release.
#pragma once

#include "alignment/limits.hpp"
#include "graph/network.hpp"
#include "grid/terrain.hpp"

namespace wend {

/// Mends the breaks that the `failed` roads would leave. Their ends are too far apart in height,
/// so a new road is sought between other points of the two sides. The failed roads keep their
/// places in the list, and others may be cut.
void rejoin(const Terrain& terrain, std::vector<Road>& roads, const std::vector<int>& failed,
            const RoadLimits& limits);

}  // namespace wend
