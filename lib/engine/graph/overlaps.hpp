#pragma once

#include "graph/network.hpp"

namespace wend {

/// The roads without the stretches that lie on an earlier one.
std::vector<Road> without_overlaps(const std::vector<Road>& roads);

}  // namespace wend
