// Internal: may change in any release.
#pragma once

#include <vector>

#include "alignment/limits.hpp"
#include "geometry/segment_index.hpp"
#include "graph/network.hpp"

namespace wend {

// Both give the steep parts of a network's new roads hairpins. Every road keeps its ends, and comes
// to cross no other.

/// Where some 300 m are clearly steeper than the ruling grade, and there is room.
void ease_grades(const Terrain& terrain, std::vector<Road>& roads, double ruling_percent);

/// Wherever the limits need it. Returns the numbers of the roads that cannot keep them.
std::vector<int> enforce_limits(const Terrain& terrain, std::vector<Road>& roads,
                                const RoadLimits& limits);

bool keeps_limits(const Terrain& terrain, const Line& line, const RoadLimits& limits);

}  // namespace wend
