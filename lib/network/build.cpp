#include "network/build.hpp"

#include "core/error.hpp"
#include "network/finish.hpp"
#include "network/straight.hpp"
#include "search/search.hpp"

namespace wend {

namespace {
void add_flows(Network& network, std::span<const Town> towns, const Gravity& gravity) {
  // A few people live along the roads, so that ring roads and dead ends carry trips too.
  constexpr double kAlongTheRoads = 0.01;
  double total = 0;
  for (const Town& town : towns) total += town.population + 1;
  std::vector<double> people(
      network.nodes.size(), kAlongTheRoads * total / static_cast<double>(network.nodes.size() + 1));
  for (std::size_t i = 0; i < towns.size(); ++i)
    if (network.town_nodes[i] >= 0) people[network.town_nodes[i]] += towns[i].population + 1;
  const std::vector<double> flows = traffic(network.graph(), people, gravity);
  for (std::size_t i = 0; i < flows.size(); ++i) network.roads[i].flow = flows[i];
}

/// Makes the busiest roads major, and with them the busiest ways that join those roads and the
/// major towns into one backbone.
void mark_backbone(Network& network, std::span<const Town> towns, double share) {
  std::vector<Road>& roads = network.roads;
  std::vector<bool> wanted(network.nodes.size());
  for (std::size_t i = 0; i < towns.size(); ++i)
    if (towns[i].major && network.town_nodes[i] >= 0) wanted[network.town_nodes[i]] = true;
  double room = share * length(network.lines());
  Components parts(wanted.size());
  Graph forest(wanted.size());
  std::vector<int> road_of_edge;
  for (const int i : order_by(roads.size(), [&](int r) { return -roads[r].flow; })) {
    Road& road = roads[i];
    room -= length(road.line);
    road.major = room >= 0;
    if (road.major) wanted[road.from] = wanted[road.to] = true;
    if (!parts.join(road.from, road.to)) continue;
    forest.add_edge(road.from, road.to, 1);
    road_of_edge.push_back(i);
  }
  std::vector<int> roots;
  std::vector<bool> rooted(wanted.size());
  for (int node = 0; node < std::ssize(wanted); ++node)
    if (wanted[node] && !rooted[parts.of(node)]) {
      rooted[parts.of(node)] = true;
      roots.push_back(node);
    }
  GraphSearch search;
  search.run(forest, roots, [](int) { return true; });
  for (auto node = search.settled().rbegin(); node != search.settled().rend(); ++node)
    if (const int edge = search.arrival(*node); edge >= 0 && wanted[*node]) {
      roads[road_of_edge[edge]].major = true;
      wanted[forest.edges()[edge].other(*node)] = true;
    }
}
}  // namespace

const std::vector<std::string>& method_names() {
  static const std::vector<std::string> names{"demand", "tree", "straight-tree",
                                              "straight-gabriel"};
  return names;
}

Method method_named(const std::string& name) {
  const auto found = std::ranges::find(method_names(), name);
  if (found == method_names().end()) throw UsageError("'{}' is no method", name);
  return static_cast<Method>(found - method_names().begin());
}

Footprint network_footprint(const NetworkOptions& options, bool several) {
  // A surface of two grids, a search, and the owner of each cell or the tree's people.
  const double one = 3 * kGridBytes + Search::bytes_per_cell(Search::Keep::kPaths);
  if (options.chosen_method() >= Method::kStraightTree && !several) return {};
  return several ? Footprint{2 * kGridBytes, one} : Footprint{one, 0};
}

std::vector<Road> generate_roads(const Terrain& terrain, std::span<const Town> towns,
                                 const NetworkOptions& options) {
  const Neighbourhood neighbourhood = Neighbourhood::named(options.neighbours);
  const Method method = options.chosen_method();
  const bool major_only = options.minor() == Minor::kNone;
  if (method == Method::kDemand) {
    if (options.minor() == Minor::kRandomTree)
      throw UsageError("--minor rrt belongs to --method tree");
    std::vector<Town> served(towns.begin(), towns.end());
    DemandOptions demand = options.demand;
    demand.unlisted = demand.unlisted && !major_only;
    if (major_only) std::erase_if(served, [](const Town& town) { return !town.major; });
    return demand_roads(terrain, served, options.existing, neighbourhood, demand);
  }
  if (!options.existing.empty() || options.demand.budget_km > 0)
    throw UsageError("--existing and --budget belong to --method demand");
  std::vector<Road> roads = method == Method::kTree ? tree_roads(terrain, towns, neighbourhood,
                                                                 options.tree, options.seed)
                            : method == Method::kStraightTree ? straight_tree(towns)
                                                              : straight_gabriel(towns);
  if (major_only) std::erase_if(roads, [](const Road& road) { return !road.major; });
  make_drivable(terrain, towns, roads, kInfinity, options.demand.limits, options.demand.lesser);
  return roads;
}

Network build_network(const Terrain& terrain, std::span<const Town> towns,
                      const NetworkOptions& options) {
  Network network = assemble(generate_roads(terrain, towns, options));
  attach_towns(network, towns, terrain.frame, options.town_reach_cells());
  add_flows(network, towns, options.demand.gravity);
  if (options.chosen_method() == Method::kDemand && options.existing.empty())
    mark_backbone(network, towns,
                  options.minor() == Minor::kNone ? kInfinity : options.demand.major_share);
  for (Road& road : network.roads) road.max_grade = terrain.steepest_grade(road.line);
  return network;
}

}  // namespace wend
