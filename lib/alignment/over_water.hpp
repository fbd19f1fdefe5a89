// Internal: may change in any release.
#pragma once

#include <vector>

#include "grid/terrain.hpp"

namespace wend {

/// Which points of a road need a bridge over water deeper than `ford_m`. A river that is narrower
/// than its cells needs one only where the road changes banks, and not where it runs alongside.
std::vector<bool> over_water(const Terrain& terrain, const Line& points, double ford_m);

}  // namespace wend
