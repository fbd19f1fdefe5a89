#pragma once

#include "villages/close_up.hpp"

namespace wend {

/// Adds streets that follow the ground, to the parts of the site that are furthest from a road.
void add_fine_streets(Network& network, const CloseUp& village);

}  // namespace wend
