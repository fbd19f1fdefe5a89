#include "network/demand.hpp"

#include <functional>
#include <map>

#include "cost/siting.hpp"
#include "network/missing_links.hpp"
#include "network/paving.hpp"

namespace wend {

namespace {
/// Fewer towns than this are a request to join those towns, not a region with cities and
/// neighbours.
constexpr std::size_t kRegionTowns = 20;

/// At a density of 1, how many times its cost in travel a middling link's traffic is worth.
constexpr double kTravelValue = 32;

/// The hubs of a region, and the links between them from the busiest down.
struct Plan {
  Plan(const Terrain& terrain, std::span<const Town> towns, const Surface& surface,
       const DemandOptions& options, bool towns_only) {
    std::map<Cell, double> people;
    for (const Town& town : towns) people[terrain.frame.cell_at(town.place)] += town.population + 1;
    for (const auto& [cell, count] : people)
      if (surface.open(cell)) hubs.push_back({cell, count});
    if (!towns_only && hubs.size() >= kRegionTowns) {
      constexpr double kGatewaySpacings = 4;
      if (options.gateways > 0)
        add_gateways(hubs, terrain, surface,
                     kGatewaySpacings * town_spacing(towns, terrain.frame.cell_size),
                     options.gateways);
      add_suburbs(hubs, terrain, surface, options.suburbs_m);
    }
    links = candidate_links(surface, hubs);
    weigh_links(links, hubs, options.gravity, options.bundling);
  }

  /// Reorders the links so that each touches one before it, from the largest town outwards.
  void grow_outwards() {
    Graph graph(hubs.size());
    for (const Link& link : links) graph.add_edge(link.from, link.to, 0);
    std::priority_queue<int, std::vector<int>, std::greater<>> frontier;
    std::vector<bool> reached(hubs.size());
    const auto reach = [&](int hub) {
      reached[hub] = true;
      for (const Graph::Arc& arc : graph.arcs(hub)) frontier.push(arc.edge);
    };
    std::vector<Link> ordered;
    if (!hubs.empty())
      reach(static_cast<int>(std::ranges::max_element(hubs, {}, &Hub::people) - hubs.begin()));
    while (!frontier.empty()) {
      const Link link = links[frontier.top()];
      frontier.pop();
      if (reached[link.from] && reached[link.to]) continue;
      ordered.push_back(link);
      reach(reached[link.from] ? link.to : link.from);
    }
    links = std::move(ordered);
  }

  std::vector<Hub> hubs;
  std::vector<Link> links;
};

/// Stops at the first link that would take the length past `cap_m`.
std::vector<Road> pave_plan(const Frame& frame, std::span<const Town> towns, Surface& surface,
                            const Plan& plan, double density, double cap_m = kInfinity) {
  Paving paving(frame, surface, plan.hubs);
  for (const Link& link : plan.links) {
    const Path path = paving.route(link, kTravelValue * density);
    if (path.empty()) continue;
    if (paving.roads().length_m() + paving.new_length_m(path) > cap_m) break;
    paving.build(link, path);
  }
  for (const Town& town : towns) paving.roads().pin(town.place);
  for (const Hub& hub : plan.hubs)
    if (hub.kind == Hub::Kind::kGateway) paving.roads().pin(frame.centre(hub.cell));
  paving.roads().prune();
  return paving.roads().draw();
}

/// The roads of the largest value up to `high` that fit, or else those of zero.
template <class Build>
std::vector<Road> most_that_fits(double budget_m, double high,
                                 const std::function<double(double)>& shape, Build build) {
  constexpr int kHalvings = 6;
  std::vector<Road> best = build(0.0);
  if (length(lines_of(best)) > budget_m) return best;
  double fits = 0;
  double exceeds = 1;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (fits + exceeds) / 2;
    std::vector<Road> roads = build(high * shape(middle));
    const bool within = length(lines_of(roads)) <= budget_m;
    (within ? fits : exceeds) = middle;
    if (within) best = std::move(roads);
  }
  return best;
}
}  // namespace

std::vector<Road> demand_roads(const Terrain& terrain, std::span<const Town> towns,
                               const std::vector<Road>& existing,
                               const Neighbourhood& neighbourhood, const DemandOptions& options) {
  const Frame& frame = terrain.frame;
  const double budget_m = options.budget_km > 0 ? 1000 * options.budget_km : kInfinity;
  Surface surface(road_cost(terrain, towns, options.cost), neighbourhood);
  Plan plan(terrain, towns, surface, options, !existing.empty());
  if (!existing.empty())
    return add_missing_links(frame, towns, existing, surface, plan.hubs, plan.links,
                             options.density, budget_m);
  const auto pave = [&](double density) { return pave_plan(frame, towns, surface, plan, density); };
  const auto fits = [&](const std::vector<Road>& roads) {
    return length(lines_of(roads)) <= budget_m;
  };
  std::vector<Road> roads = pave(options.density);

  // A budget takes the shortcuts first, then the suburbs and gateways, and last the outlying towns.
  const auto steeply = [](double share) { return std::pow(share, 6); };
  if (!fits(roads)) roads = most_that_fits(budget_m, options.density, steeply, pave);
  if (fits(roads)) return roads;
  plan = Plan(terrain, towns, surface, options, true);
  if (roads = pave(options.density); !fits(roads))
    roads = most_that_fits(budget_m, options.density, steeply, pave);
  if (fits(roads)) return roads;
  plan.grow_outwards();
  return most_that_fits(
      budget_m, 1.3 * budget_m, [](double share) { return share; },
      [&](double cap_m) { return pave_plan(frame, towns, surface, plan, 0, cap_m); });
}

}  // namespace wend
