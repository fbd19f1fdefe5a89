// Internal: may change in any release.
#pragma once

#include <span>
#include <vector>

#include "alignment/limits.hpp"
#include "graph/network.hpp"

namespace wend {

/// The junctions that must stay: those in the cells of towns.
Line town_junctions(const std::vector<Road>& roads, std::span<const Town> towns,
                    const Frame& frame);

/// Makes a network's new roads fit to drive: within the limits if there are any, and else with
/// hairpins for ground above the ruling grade. A road that cannot keep the limits is marked, and
/// built within the `lesser` ones. Returns the lines of those that had to be left out.
Lines make_drivable(const Terrain& terrain, std::span<const Town> towns, std::vector<Road>& roads,
                    double ruling_percent, const RoadLimits& limits, const RoadLimits& lesser);

}  // namespace wend
