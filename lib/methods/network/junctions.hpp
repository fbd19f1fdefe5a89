// Internal: may change in any release.
#pragma once

#include <span>
#include <vector>

#include "graph/network.hpp"

namespace wend {

/// Turns forks into junctions at which one road runs through and the others meet it from the side.
/// Of each junction's arms, a busy and nearly straight pair is laid as one curve. Busier junctions
/// come first, by the roads' `flow`.
///
/// Given roads and the `stops` stay where they are. So does a fork whose curve would be steeper,
/// wetter or on much costlier ground than it is, or would cross another road.
std::vector<Road> run_through_junctions(const Terrain& terrain, std::vector<Road> roads,
                                        const Line& stops);

}  // namespace wend
