#pragma once

#include "graph/network.hpp"

namespace wend {

// Controls that ignore the terrain. The roads that lead from one major town to another along the
// spanning tree are major, and a road's cost is its length.

/// The Euclidean minimum spanning tree.
std::vector<Road> straight_tree(std::span<const Town> towns);

/// The Gabriel graph, which holds that tree. It links two towns if the circle on them as diameter
/// holds no other.
std::vector<Road> straight_gabriel(std::span<const Town> towns);

}  // namespace wend
