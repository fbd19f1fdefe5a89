#pragma once

#include "network/links.hpp"

namespace wend {

/// Links between neighbouring hubs, and between neighbours among the largest quarter and sixteenth,
/// at their cost over the terrain. They join every two hubs that any road could. No two hubs may
/// share a cell.
std::vector<Link> candidate_links(const Surface& surface, std::span<const Hub> hubs);

}  // namespace wend
