#include "network/backbone.hpp"

#include "core/fitted.hpp"
#include "geometry/segment_index.hpp"

namespace wend {

namespace {
/// What each road costs to long-distance traffic, which prefers easy ground and busy roads:
/// length x (cost of a metre)^kUnitCostExponent / (flow / largest flow)^kFlowExponent.
Graph trunk_costs(const Network& network) {
  static const double kUnitCostExponent = fitted("backbone.unit-cost-exponent", 1.5);
  static const double kFlowExponent = fitted("backbone.flow-exponent", 0.1);
  constexpr double kGivenMajor = 0.5;
  Graph graph = network.graph();
  double flow = 0;
  for (const Road& road : network.roads) flow = std::max(flow, road.flow);
  for (std::size_t i = 0; i < network.roads.size(); ++i) {
    const Road& road = network.roads[i];
    const double metres = std::max(graph.edges()[i].cost, 1e-3);
    const double rate = road.cost > 0 ? road.cost / metres : 1;
    graph.set_cost(i, metres * std::pow(rate, kUnitCostExponent) *
                          std::pow(1e-9 + road.flow / (flow + 1e-30), -kFlowExponent) *
                          (road.existing && road.major ? kGivenMajor : 1));
  }
  return graph;
}

/// The trips between the major places, and far less for all other trips, as shares of the most.
std::vector<double> trunk_loads(const Network& network, const std::vector<double>& people) {
  static const double kLocal = fitted("backbone.local", 1e-4);
  std::vector<double> loads = traffic(trunk_costs(network), people, {.mass = 1, .decay = 1});
  const double most = std::ranges::max(loads) + 1e-30;
  const double flow = std::ranges::max(network.roads, {}, &Road::flow).flow + 1e-30;
  for (std::size_t i = 0; i < loads.size(); ++i)
    loads[i] = loads[i] / most + kLocal * (network.roads[i].flow / flow + 1e-9);
  return loads;
}

class Backbone {
 public:
  Backbone(const Network& network, const std::vector<double>& loads)
      : lengths_(network.graph()),
        open_(lengths_),
        major_(loads.size()),
        reached_(lengths_.size()) {
    for (std::size_t i = 0; i < loads.size(); ++i)
      open_.set_cost(i, lengths_.edges()[i].cost / std::sqrt(loads[i]));
  }

  /// Joins the wanted nodes within the forest that the roads give in this order.
  void join(std::vector<bool> wanted, const std::vector<int>& order) {
    Components parts(wanted.size());
    Graph forest(wanted.size());
    std::vector<int> road_of_edge;
    for (const int i : order)
      if (const Graph::Edge& edge = lengths_.edges()[i]; parts.join(edge.from, edge.to)) {
        forest.add_edge(edge.from, edge.to, 1);
        road_of_edge.push_back(i);
      }
    std::vector<int> roots;
    std::vector<bool> rooted(wanted.size());
    for (int node = 0; node < std::ssize(wanted); ++node)
      if (wanted[node] && !rooted[parts.of(node)]) {
        rooted[parts.of(node)] = true;
        roots.push_back(node);
      }
    search_.run(forest, roots, [](int) { return true; });
    for (auto node = search_.settled().rbegin(); node != search_.settled().rend(); ++node)
      if (const int edge = search_.arrival(*node); edge >= 0 && wanted[*node]) {
        add(road_of_edge[edge]);
        wanted[forest.edges()[edge].other(*node)] = true;
      }
  }

  /// Adds a road with the busiest ways on from its two ends to the backbone, if there are both. One
  /// of them may lead to an exit instead.
  void add_route_through(int road, const std::vector<bool>& exits) {
    if (major_[road]) return;
    std::vector<std::pair<int, double>> taken;
    const auto take = [&](int edge) {
      taken.emplace_back(edge, open_.edges()[edge].cost);
      open_.set_cost(edge, kInfinity);
    };
    take(road);
    bool whole = true;
    bool left = false;
    for (const int end : {open_.edges()[road].from, open_.edges()[road].to}) {
      const auto is_goal = [&](int node) { return reached_[node] || (exits[node] && !left); };
      search_.run(open_, {&end, 1}, [&](int node) { return !is_goal(node); });
      int node = search_.settled().back();
      whole = whole && is_goal(node);
      left = !reached_[node];
      while (whole && node != end) {
        const int edge = search_.arrival(node);
        take(edge);
        node = open_.edges()[edge].other(node);
      }
    }
    for (const auto& [edge, cost] : taken)
      if (whole)
        add(edge);
      else
        open_.set_cost(edge, cost);
  }

  bool has(std::size_t road) const { return major_[road]; }
  double length_m() const { return length_m_; }

 private:
  void add(int road) {
    const Graph::Edge& edge = lengths_.edges()[road];
    major_[road] = reached_[edge.from] = reached_[edge.to] = true;
    length_m_ += edge.cost;
  }

  Graph lengths_;
  Graph open_;  ///< Cheap where it is busy.
  GraphSearch search_;
  std::vector<bool> major_;
  std::vector<bool> reached_;  ///< By node.
  double length_m_ = 0;
};
}  // namespace

void add_flows(Network& network, std::span<const Town> places, std::span<const int> nodes,
               const Gravity& gravity, Assignment assignment) {
  // A few people live along the roads, so that ring roads and dead ends carry trips too.
  constexpr double kAlongTheRoads = 0.01;
  double total = 0;
  for (const Town& place : places) total += place.population + 1;
  std::vector<double> people(
      network.nodes.size(), kAlongTheRoads * total / static_cast<double>(network.nodes.size() + 1));
  for (std::size_t i = 0; i < places.size(); ++i)
    if (nodes[i] >= 0) people[nodes[i]] += places[i].population + 1;
  const std::vector<double> flows = traffic(network.graph(), people, gravity, assignment);
  for (std::size_t i = 0; i < flows.size(); ++i) network.roads[i].flow = flows[i];
}

std::vector<int> nodes_of(const Network& network, std::span<const Town> places, double reach_m) {
  Lines points;
  for (const Point p : network.nodes) points.push_back({p});
  const SegmentIndex index(points, reach_m);
  std::vector<int> nodes;
  for (const Town& place : places) {
    const auto hit = index.nearest(place.place, reach_m);
    nodes.push_back(hit ? static_cast<int>(hit->segment->line) : -1);
  }
  return nodes;
}

void mark_backbone(Network& network, std::span<const Town> places, std::span<const int> nodes,
                   std::size_t gateways, double fraction) {
  if (network.roads.empty()) return;
  std::vector<double> people(network.nodes.size());
  std::vector<bool> wanted(network.nodes.size());
  std::vector<bool> exits(network.nodes.size());
  for (std::size_t i = 0; i < places.size(); ++i)
    if (places[i].major && nodes[i] >= 0) {
      people[nodes[i]] += places[i].population + 1;
      (i + gateways < places.size() ? wanted : exits)[nodes[i]] = true;
    }
  const std::vector<double> loads = trunk_loads(network, people);
  const std::vector<int> order = order_by(loads.size(), [&](int road) { return -loads[road]; });
  Backbone backbone(network, loads);
  backbone.join(wanted, order);
  const double room_m = fraction * length(network.lines());
  for (auto road = order.begin(); road != order.end() && fraction < 1 && backbone.length_m() > 0 &&
                                  backbone.length_m() < room_m;
       ++road)
    backbone.add_route_through(*road, exits);
  for (std::size_t i = 0; i < loads.size(); ++i)
    if (Road& road = network.roads[i]; !road.existing)
      road.major = fraction >= 1 || backbone.has(i);
}

}  // namespace wend
