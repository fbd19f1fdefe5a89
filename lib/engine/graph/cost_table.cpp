#include "graph/cost_table.hpp"

#include <algorithm>
#include <utility>

namespace wend {

namespace {

using NodeArcs = std::vector<NodeHeap::Item>;

struct Hierarchy {
  std::vector<NodeArcs> later;  ///< By node, as they were when it was eliminated.
  std::vector<int>
      parent;  ///< The first of those to go after it, or -1. The rest are its ancestors.
};

/// Adds arcs to a node's own, at an extra cost, and keeps the cheaper of two to one node.
void merge(NodeArcs& own, int node, const NodeArcs& more, double extra, std::vector<int>& places) {
  for (int i = 0; i < std::ssize(own); ++i) places[own[i].node] = i;
  for (const auto& [cost, to] : more) {
    if (to == node) continue;
    if (places[to] < 0) {
      places[to] = static_cast<int>(own.size());
      own.push_back({kInfinity, to});
    }
    own[places[to]].cost = std::min(own[places[to]].cost, cost + extra);
  }
  for (const auto& arc : own) places[arc.node] = -1;
}

Hierarchy eliminate(const Graph& graph) {
  const auto count = static_cast<int>(graph.size());
  std::vector<NodeArcs> arcs(count);
  std::vector<int> places(count, -1);
  NodeHeap waiting;
  const auto edges_of = [&](int node) { return static_cast<double>(arcs[node].size()); };
  for (int node = 0; node < count; ++node) {
    NodeArcs given;
    for (const Graph::Arc& arc : graph.arcs(node))
      given.push_back({graph.edges()[arc.edge].cost, arc.node});
    merge(arcs[node], node, given, 0, places);
    waiting.push({edges_of(node), node});
  }
  std::vector<int> turns(count, -1);
  for (int turn = 0; !waiting.empty();) {
    const auto [edges, node] = waiting.pop();
    if (turns[node] >= 0 || edges != edges_of(node)) continue;
    turns[node] = turn++;
    for (const auto& [cost, from] : arcs[node]) {
      const double before = edges_of(from);
      std::erase_if(arcs[from], [gone = node](const auto& arc) { return arc.node == gone; });
      merge(arcs[from], from, arcs[node], cost, places);
      if (edges_of(from) != before) waiting.push({edges_of(from), from});
    }
  }
  std::vector<int> parents(count, -1);
  for (int node = 0; node < count; ++node)
    if (!arcs[node].empty())
      parents[node] =
          std::ranges::min(arcs[node], {}, [&](const auto& arc) { return turns[arc.node]; }).node;
  return {std::move(arcs), std::move(parents)};
}

}  // namespace

std::vector<std::vector<double>> cost_table(const Graph& graph, std::span<const int> nodes) {
  const Hierarchy hierarchy = eliminate(graph);
  std::vector<NodeArcs> rises(nodes.size());  // The cost to each ancestor, the last one first.
  std::vector<double> costs(graph.size(), kInfinity);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i] >= 0) costs[nodes[i]] = 0;
    for (int node = nodes[i]; node >= 0; node = hierarchy.parent[node]) {
      const double so_far = std::exchange(costs[node], kInfinity);
      rises[i].push_back({so_far, node});
      for (const auto& [cost, to] : hierarchy.later[node])
        costs[to] = std::min(costs[to], so_far + cost);
    }
    std::ranges::reverse(rises[i]);
  }
  std::vector table(nodes.size(), std::vector<double>(nodes.size()));
  for (std::size_t i = 0; i < nodes.size(); ++i)
    for (std::size_t j = 0; j <= i; ++j) {
      double least = kInfinity;
      const std::size_t most = std::min(rises[i].size(), rises[j].size());
      for (std::size_t k = 0; k < most && rises[i][k].node == rises[j][k].node; ++k)
        least = std::min(least, rises[i][k].cost + rises[j][k].cost);
      table[i][j] = table[j][i] = least;
    }
  return table;
}

}  // namespace wend
