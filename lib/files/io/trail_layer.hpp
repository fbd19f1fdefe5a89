#pragma once

#include "geometry/layer.hpp"
#include "graph/network.hpp"

namespace wend {

/// Adds a network's trails to its layers, and to its towns what they are served by.
void add_trail_layer(std::vector<Layer>& layers, const Network& network);

}  // namespace wend
