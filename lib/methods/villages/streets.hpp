// Internal: may change in any release.
#pragma once

#include "core/random.hpp"
#include "graph/network.hpp"
#include "villages/close_up.hpp"

namespace wend {

/// Adds streets to a village until so many buildings have a frontage. Each leaves a road and bends
/// into the contours or the valley, so it is nowhere steeper on `terrain` than the limit, if there
/// is one.
void add_streets(Network& network, const Terrain& terrain, const CloseUp& village, int buildings,
                 double max_grade_percent, Random random);

}  // namespace wend
