#include "network/build.hpp"

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "grid/checks.hpp"
#include "network/backbone.hpp"
#include "network/between_buildings.hpp"
#include "network/finish.hpp"
#include "network/lesser_ways.hpp"
#include "network/straight.hpp"
#include "search/search.hpp"

namespace wend {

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
  require_one_of("minor", options.tree.minor, "nearest rrt none");
  require_whole(terrain);
  const Neighbourhood neighbourhood = Neighbourhood::named(options.neighbours);
  const Method method = options.chosen_method();
  const bool major_only = options.minor() == Minor::kNone;
  if (method == Method::kDemand) {
    if (options.minor() == Minor::kRandomTree)
      throw UsageError("`minor` rrt belongs to `method` tree");
    std::vector<Town> served(towns.begin(), towns.end());
    DemandOptions demand = options.demand;
    demand.unlisted = demand.unlisted && !major_only;
    if (major_only) demand.major_share = kInfinity;
    if (major_only) std::erase_if(served, [](const Town& town) { return !town.major; });
    return demand_roads(terrain, served, options.existing, neighbourhood, demand);
  }
  if (!options.existing.empty() || options.demand.budget_km > 0)
    throw UsageError("`existing` and `budget` belong to `method` demand");
  if (options.demand.hamlets || options.demand.trails == TrailRule::kOnly)
    throw UsageError("`hamlets` and `trails` only belong to `method` demand");
  std::vector<Road> roads = method == Method::kTree ? tree_roads(terrain, towns, neighbourhood,
                                                                 options.tree, options.seed)
                            : method == Method::kStraightTree ? straight_tree(towns)
                                                              : straight_gabriel(towns);
  if (major_only) std::erase_if(roads, [](const Road& road) { return !road.major; });
  make_drivable(terrain, towns, roads, kInfinity, options.demand.limits, options.demand.lesser);
  move_between_buildings(roads, WayKind::kRoad, terrain, options.demand.buildings,
                         options.demand.limits);
  return roads;
}

Network build_network(const Terrain& terrain, std::span<const Town> towns,
                      const NetworkOptions& options) {
  std::vector<Road> ways = generate_roads(terrain, towns, options);
  const auto walked =
      std::stable_partition(ways.begin(), ways.end(), std::not_fn(&Road::is_walked));
  Network trails = assemble({walked, ways.end()});
  ways.erase(walked, ways.end());
  Network network = assemble(std::move(ways));
  const double reach_cells = served_cells(options.demand, !options.existing.empty(), terrain.frame);
  attach_towns(network, towns, terrain.frame, reach_cells);
  attach_towns(trails, towns, terrain.frame, reach_cells);
  for (std::size_t i = 0; i < towns.size(); ++i) {
    const auto away_m = [&](const Network& own) {
      const int node = own.town_nodes[i];
      return node < 0 ? kInfinity : distance(own.nodes[node], towns[i].place);
    };
    // A road's node in the town's own cell serves it, wherever a trail may pass.
    const bool by_trail = away_m(trails) < away_m(network) &&
                          (network.town_nodes[i] < 0 || away_m(network) > terrain.frame.cell_size);
    network.by_trail.push_back(by_trail);
    if (!by_trail) continue;
    network.town_nodes[i] = -1;
    network.connected[i] = false;
  }
  add_flows(network, towns, network.town_nodes, options.demand.gravity, Assignment::kFull);
  network.trails = std::move(trails.roads);
  for (std::vector<Road>* own : {&network.roads, &network.trails})
    parallel_rows(static_cast<int>(own->size()),
                  [&](int r) { (*own)[r].max_grade = terrain.steepest_grade((*own)[r].line); });
  return network;
}

}  // namespace wend
