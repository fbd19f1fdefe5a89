#pragma once

#include "alignment/alignment.hpp"
#include "alignment/standard.hpp"
#include "graph/network.hpp"

namespace wend {

/// Gives a network's roads a vertical profile and, as the standard allows, bridges and tunnels
/// where they are cheaper than the stretch they cut off; with `smooth`, clothoid curves too. Every
/// road keeps its ends, so junctions stay joined, and keeps the limits to which it was built.
std::vector<Road> engineer(const Terrain& terrain, const RoadStandard& standard,
                           const std::vector<Road>& roads, bool smooth, const RoadLimits& limits);

}  // namespace wend
