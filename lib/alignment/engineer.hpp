#pragma once

#include "alignment/limits.hpp"
#include "alignment/standard.hpp"
#include "graph/network.hpp"

namespace wend {

/// Gives a network's roads a vertical profile and, as the standard allows, bridges and tunnels
/// where they are cheaper than the stretch they cut off; with `smooth`, clothoid curves too. Every
/// road keeps its ends, so junctions stay joined, and its course decides its grade and radius.
std::vector<Road> engineer(const Terrain& terrain, const RoadStandard& standard,
                           const std::vector<Road>& roads, bool smooth);

/// The same for roads that were built to some limits, which they go on keeping.
std::vector<Road> engineer(const Terrain& terrain, const RoadStandard& standard,
                           const std::vector<Road>& roads, bool smooth, const RoadLimits& limits);

/// Whether a road along these corners can be given curves and heights within the limits.
bool can_engineer(const Terrain& terrain, const Line& corners, const RoadLimits& limits);

}  // namespace wend
