#include "graph/tidy.hpp"

#include <set>

namespace wend {

std::vector<Road> open_small_loops(std::vector<Road> roads, double least_m, const Line& stops) {
  Network network = assemble(std::move(roads));
  Graph graph = network.graph();
  GraphSearch search;
  std::vector<int> gone;
  for (const int i :
       order_by(network.roads.size(), [&](int r) { return 1 * graph.edges()[r].cost; })) {
    const auto [from, to, own_m] = graph.edges()[i];
    if (own_m >= least_m || network.roads[i].existing) continue;
    graph.set_cost(i, kInfinity);
    if (search.between(graph, from, to, least_m - own_m) < least_m - own_m)
      gone.push_back(i);
    else
      graph.set_cost(i, own_m);
  }
  return merge_chains(assemble(remove_roads(std::move(network.roads), gone, stops)), stops);
}

std::vector<double> part_lengths(const Network& network, bool (*counts)(const Road&)) {
  Components parts(network.nodes.size());
  for (const Road& road : network.roads)
    if (counts == nullptr || counts(road)) parts.join(road.from, road.to);
  std::vector<double> sums(network.nodes.size());
  for (const Road& road : network.roads)
    if (counts == nullptr || counts(road)) sums[parts.of(road.from)] += length(road.line);
  std::vector<double> lengths;
  for (const Road& road : network.roads) lengths.push_back(sums[parts.of(road.from)]);
  return lengths;
}

std::vector<Road> remove_roads(std::vector<Road> roads, const std::vector<int>& gone,
                               const Line& stops) {
  if (gone.empty()) return roads;
  Network network = assemble(std::move(roads));
  const Graph graph = network.graph();
  const std::set<Point> fixed(stops.begin(), stops.end());
  std::vector<std::size_t> degrees;
  for (int node = 0; node < std::ssize(network.nodes); ++node)
    degrees.push_back(graph.arcs(node).size());
  std::vector<bool> removed(network.roads.size());
  for (std::vector<int> waiting = gone; !waiting.empty();) {
    const int road = waiting.back();
    waiting.pop_back();
    if (removed[road]) continue;
    removed[road] = true;
    for (const int end : {network.roads[road].from, network.roads[road].to})
      if (--degrees[end] == 1 && !fixed.contains(network.nodes[end]))
        for (const Graph::Arc& arc : graph.arcs(end))
          if (!network.roads[arc.edge].existing) waiting.push_back(arc.edge);
  }
  std::vector<Road> kept;
  for (std::size_t i = 0; i < removed.size(); ++i)
    if (!removed[i]) kept.push_back(std::move(network.roads[i]));
  return kept;
}

}  // namespace wend
