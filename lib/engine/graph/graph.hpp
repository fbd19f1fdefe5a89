#pragma once

#include <numeric>
#include <queue>
#include <span>

#include "geometry/shapes.hpp"
#include "graph/node_heap.hpp"

namespace wend {

/// An undirected graph with costs that are not negative.
class Graph {
 public:
  struct Edge {
    int from;
    int to;
    double cost;
    int other(int node) const { return node == from ? to : from; }
  };
  struct Arc {
    int node;
    int edge;
  };

  explicit Graph(std::size_t nodes = 0) : arcs_(nodes) {}

  int add_node() {
    arcs_.emplace_back();
    return static_cast<int>(arcs_.size()) - 1;
  }
  int add_edge(int from, int to, double cost) {
    const int id = static_cast<int>(edges_.size());
    auto& arcs_to = arcs_.at(to);
    arcs_.at(from).push_back({to, id});
    arcs_to.push_back({from, id});
    edges_.push_back({from, to, cost});
    return id;
  }
  /// An infinite cost closes the edge.
  void set_cost(std::size_t edge, double cost) { edges_.at(edge).cost = cost; }

  std::size_t size() const { return arcs_.size(); }
  const std::vector<Edge>& edges() const { return edges_; }
  std::span<const Arc> arcs(int node) const { return arcs_[node]; }

 private:
  std::vector<Edge> edges_;
  std::vector<std::vector<Arc>> arcs_;
};

/// Dijkstra's search, reusable in time proportional to what each run reaches.
class GraphSearch {
 public:
  /// Settles nodes in order of cost until `go_on(node)` is false or none is left.
  template <class GoOn>
  void run(const Graph& graph, std::span<const int> sources, GoOn go_on) {
    for (const int node : touched_) labels_[node] = {};
    labels_.resize(graph.size());
    touched_.clear();
    settled_.clear();
    queue_.clear();
    const auto offer = [&](int node, double cost, int edge) {
      if (cost >= labels_[node].cost) return;
      touched_.push_back(node);
      labels_[node] = {cost, edge};
      queue_.push({cost, node});
    };
    for (const int source : sources) offer(source, 0, -1);
    while (!queue_.empty()) {
      const auto [cost, node] = queue_.pop();
      if (cost > labels_[node].cost) continue;
      settled_.push_back(node);
      if (!go_on(node)) return;
      for (const Graph::Arc& arc : graph.arcs(node))
        offer(arc.node, cost + graph.edges()[arc.edge].cost, arc.edge);
    }
  }

  void run(const Graph& graph, int source) {
    run(graph, {&source, 1}, [](int) { return true; });
  }

  /// The least cost between two nodes, or `limit` if that is less.
  double between(const Graph& graph, int from, int to, double limit = kInfinity) {
    run(graph, {&from, 1}, [&](int node) { return node != to && cost(node) < limit; });
    return std::min(cost(to), limit);
  }

  double cost(int node) const { return labels_[node].cost; }
  /// The last edge of the path to a node; -1 at a source.
  int arrival(int node) const { return labels_[node].edge; }
  const std::vector<int>& settled() const { return settled_; }

 private:
  struct Label {
    double cost = kInfinity;
    int edge = -1;
  };
  std::vector<Label> labels_;
  NodeHeap queue_;
  std::vector<int> touched_;
  std::vector<int> settled_;
};

/// Disjoint sets.
class Components {
 public:
  explicit Components(std::size_t count) : parent_(count) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }
  explicit Components(const Graph& graph) : Components(graph.size()) {
    for (const Graph::Edge& edge : graph.edges())
      if (edge.cost < kInfinity) join(edge.from, edge.to);
  }

  int of(int node) {
    while (parent_[node] != node) node = parent_[node] = parent_[parent_[node]];
    return node;
  }
  /// False if they were joined already.
  bool join(int a, int b) {
    a = of(a);
    b = of(b);
    parent_[a] = b;
    return a != b;
  }

 private:
  std::vector<int> parent_;
};

/// 0 to count - 1, by ascending key and then by index.
template <class Key>
std::vector<int> order_by(std::size_t count, Key key) {
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](int a, int b) { return std::pair(key(a), a) < std::pair(key(b), b); });
  return order;
}

}  // namespace wend
