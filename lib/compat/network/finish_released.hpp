#pragma once

#include "network/finish.hpp"

namespace wend {

/// Makes a network's new roads fit to drive: within the limits if there are any, and else with
/// hairpins for ground above the ruling grade. Returns the lines of those that had to be left out.
Lines make_drivable(const Terrain& terrain, std::span<const Town> towns, std::vector<Road>& roads,
                    double ruling_percent, const RoadLimits& limits);

}  // namespace wend
