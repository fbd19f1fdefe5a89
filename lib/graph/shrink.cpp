#include "graph/shrink.hpp"

#include <algorithm>
#include <utility>

namespace wend {

Graph shrink(const Graph& graph, std::span<int> kept) {
  constexpr std::size_t kMostEdges = 5;
  using Arc = std::pair<int, double>;
  std::vector<std::vector<Arc>> arcs(graph.size());
  const auto link = [&](int from, int to, double cost) {
    if (from == to) return;
    const auto known = std::ranges::find(arcs[from], to, &Arc::first);
    if (known == arcs[from].end())
      arcs[from].emplace_back(to, cost);
    else
      known->second = std::min(known->second, cost);
  };
  for (const auto& [from, to, cost] : graph.edges()) {
    link(from, to, cost);
    link(to, from, cost);
  }
  std::vector<bool> stays(graph.size());
  for (const int node : kept)
    if (node >= 0) stays[node] = true;
  for (std::size_t most = 1; most <= kMostEdges; ++most)
    for (std::vector<int> waiting = order_by(graph.size(), [](int) { return 0; });
         !waiting.empty();) {
      const int node = waiting.back();
      waiting.pop_back();
      if (stays[node] || arcs[node].size() > most) continue;
      const std::vector<Arc> around = std::exchange(arcs[node], {});
      for (const auto& [from, first] : around) {
        std::erase_if(arcs[from], [&](const Arc& arc) { return arc.first == node; });
        for (const auto& [to, second] : around) link(from, to, first + second);
        waiting.push_back(from);
      }
    }

  Graph small;
  std::vector<int> numbers(graph.size(), -1);
  for (std::size_t node = 0; node < graph.size(); ++node) {
    if (stays[node] || !arcs[node].empty()) numbers[node] = small.add_node();
    for (const auto& [other, cost] : arcs[node])
      if (numbers[other] >= 0) small.add_edge(numbers[node], numbers[other], cost);
  }
  for (int& node : kept) node = node < 0 ? node : numbers[node];
  return small;
}

}  // namespace wend
