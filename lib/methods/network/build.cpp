#include "network/build.hpp"

#include "core/error.hpp"
#include "grid/checks.hpp"
#include "network/backbone.hpp"
#include "network/finish.hpp"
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
  add_flows(network, towns, network.town_nodes, options.demand.gravity);
  for (Road& road : network.roads) road.max_grade = terrain.steepest_grade(road.line);
  return network;
}

}  // namespace wend
