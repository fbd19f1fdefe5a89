// Internal: may change in any release.
#pragma once

#include <span>

#include "graph/graph.hpp"

namespace wend {

/// The least cost between every two of some nodes; infinite for a negative one.
///
/// Nodes are eliminated, fewest edges first, each leaving edges between its neighbours. A cheapest
/// path then rises through ever later nodes and falls again, and a node has few later ones to rise
/// to: a contraction hierarchy without witnesses .
std::vector<std::vector<double>> cost_table(const Graph& graph, std::span<const int> nodes);

}  // namespace wend
