#include "network/straight.hpp"

#include "geometry/geos.hpp"

namespace wend {

namespace {
Graph delaunay_graph(std::span<const Town> towns) {
  Line places;
  for (const Town& town : towns) places.push_back(town.place);
  Graph graph(towns.size());
  for (const auto& [a, b] : delaunay_edges(places))
    graph.add_edge(a, b, distance(places[a], places[b]));
  return graph;
}

/// The spanning tree, and the other edges of the graph that `also` accepts.
template <class Also>
std::vector<Road> straight_roads(std::span<const Town> towns, Also also) {
  const Graph graph = delaunay_graph(towns);
  Graph tree(towns.size());
  Components parts(towns.size());
  std::vector<Graph::Edge> others;
  for (const int e : order_by(graph.edges().size(), [&](int i) { return graph.edges()[i].cost; })) {
    const Graph::Edge& edge = graph.edges()[e];
    if (parts.join(edge.from, edge.to))
      tree.add_edge(edge.from, edge.to, edge.cost);
    else if (also(graph, edge))
      others.push_back(edge);
  }
  std::vector<Road> roads;
  for (const auto& edges : {tree.edges(), others})
    for (const Graph::Edge& edge : edges)
      roads.push_back({{towns[edge.from].place, towns[edge.to].place}, false, edge.cost});

  const auto root = std::ranges::find(towns, true, &Town::major);
  if (root == towns.end()) return roads;
  GraphSearch search;
  search.run(tree, static_cast<int>(root - towns.begin()));
  for (int node : search.settled()) {
    if (!towns[node].major) continue;
    for (int e = search.arrival(node); e >= 0 && !roads[e].major; e = search.arrival(node)) {
      roads[e].major = true;
      node = tree.edges()[e].other(node);
    }
  }
  return roads;
}
}  // namespace

std::vector<Road> straight_tree(std::span<const Town> towns) {
  return straight_roads(towns, [](const Graph&, const Graph::Edge&) { return false; });
}

std::vector<Road> straight_gabriel(std::span<const Town> towns) {
  return straight_roads(towns, [&](const Graph& graph, const Graph::Edge& edge) {
    // If any town lies in the circle, a Delaunay neighbour does.
    return std::ranges::none_of(graph.arcs(edge.from), [&](const Graph::Arc& arc) {
      const Point other = towns[arc.node].place;
      return arc.node != edge.to &&
             dot(towns[edge.from].place - other, towns[edge.to].place - other) <= 0;
    });
  });
}

}  // namespace wend
