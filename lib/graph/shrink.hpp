// Internal: may change in any release.
#pragma once

#include <span>

#include "graph/graph.hpp"

namespace wend {

/// A smaller graph with the same least costs between the `kept` nodes, which are renumbered in
/// place; negative ones stay. Other nodes of few edges give way to edges between their neighbours.
Graph shrink(const Graph& graph, std::span<int> kept);

}  // namespace wend
