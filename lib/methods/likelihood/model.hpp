// Internal: may change in any release.
#pragma once

#include <span>

#include "grid/terrain.hpp"

namespace wend {

/// The probability that a road, lane, track or path passes through each cell. It is a logistic
/// regression on the terms of terms.hpp. It uses the towns and the settlement band if there are
/// any, and is zero only on open water.
Grid<float> way_likelihood(const Terrain& terrain, std::span<const Town> towns);

/// The log odds of a village, up to a constant, as the heights of a terrain that may be coarser and
/// leave out closed ground.
Terrain village_log_odds(const Terrain& terrain);

}  // namespace wend
