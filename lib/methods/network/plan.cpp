#include "network/plan.hpp"

#include <map>

#include "core/fitted.hpp"
#include "cost/siting.hpp"
#include "grid/settlement.hpp"
#include "network/level_of_detail.hpp"

namespace wend {

namespace {

std::vector<Hub> find_hubs(const Terrain& terrain, std::span<const Town> towns,
                           const Overview& overview, const DemandOptions& options,
                           bool towns_only) {
  static const double kGatewaySpacings = fitted("plan.gateway-spacings", 4);
  static const double kLeastSuburb = fitted("plan.least-suburb", 7);  // People.
  const Frame& frame = terrain.frame;
  const Surface& surface = overview.detail();
  std::map<Cell, double> people;
  for (const Town& town : towns) people[frame.cell_at(town.place)] += town.population + 1;
  std::vector<Hub> hubs;
  for (const auto& [cell, count] : people)
    if (surface.open(cell)) hubs.push_back({cell, count});
  if (towns_only) return hubs;
  const Settlements settlements(terrain);
  if (options.unlisted)
    for (const Town& place : settlements.unlisted(towns))
      if (const Cell cell = frame.cell_at(place.place); surface.open(cell))
        hubs.push_back({cell, place.population, Hub::Kind::kSettlement});
  if (hubs.size() < kRegionTowns) return hubs;
  if (options.gateways > 0)
    add_gateways(hubs, terrain, overview, kGatewaySpacings * town_spacing(towns, frame.cell_size),
                 options.gateways);
  add_suburbs(hubs, terrain, surface, options.suburbs_m,
              level_of_detail(frame, towns, false).ring_m);
  if (settlements.known())
    std::erase_if(hubs, [&](const Hub& hub) {
      return hub.kind == Hub::Kind::kSuburb && settlements.people_around(hub.cell) < kLeastSuburb;
    });
  return hubs;
}

/// A factor on a link's worth, for what its traffic beside that of others does not tell: that its
/// ends are populous, its ground is easy, and houses line its way. It is
/// (length / cost)^kEaseExponent x (product of the ends' people)^kPeopleExponent x (geometric mean
/// of the built ground on its way)^kBuiltExponent, with the last two relative to middling values.
double merit(const Link& link, std::span<const Hub> hubs, const Terrain& terrain) {
  static const double kPeopleExponent = fitted("plan.people-exponent", 0.4);
  static const double kEaseExponent = fitted("plan.ease-exponent", 0.9);
  constexpr double kMiddlingEnds = 600 * 2000;                              // People.
  static const double kMiddlingBuilt = fitted("plan.middling-built", 0.4);  // Percent.
  static const double kBuiltExponent = fitted("plan.built-exponent", 2);
  double houses = 0;
  for (const Cell c : link.way)
    houses += std::log((1 + terrain.settlement.get(c, kMiddlingBuilt) / kMiddlingBuilt) / 2);
  const double ease = length(terrain.frame.line(link.way)) / std::max(link.cost, 1e-3);
  return std::pow(ease, kEaseExponent) *
         std::pow(hubs[link.from].people * hubs[link.to].people / kMiddlingEnds, kPeopleExponent) *
         std::exp(kBuiltExponent * houses / static_cast<double>(link.way.size()));
}

}  // namespace

int planning_block(const Frame& frame) {
  constexpr double kMostBlocks = 4e6;
  return static_cast<int>(std::ceil(std::sqrt(frame.cells() / kMostBlocks)));
}

int planning_block(const Frame& frame, std::span<const Town> towns) {
  constexpr double kEnoughBlocks = 1e6;
  constexpr double kBlocksApart = 6;  // From a town to the next.
  const double widest = town_spacing(towns, frame.cell_size) / frame.cell_size / kBlocksApart;
  return std::max(
      planning_block(frame),
      static_cast<int>(std::min(std::ceil(std::sqrt(frame.cells() / kEnoughBlocks)), widest)));
}

Plan plan_links(const Terrain& terrain, std::span<const Town> towns, const Overview& overview,
                const DemandOptions& options, bool towns_only) {
  Plan plan{find_hubs(terrain, towns, overview, options, towns_only), {}};
  plan.links = candidate_links(overview, plan.hubs);
  weigh_links(plan.links, plan.hubs, options.gravity, options.bundling);
  for (Link& link : plan.links) link.worth *= merit(link, plan.hubs, terrain);
  return plan;
}

void grow_outwards(Plan& plan) {
  const std::vector<Hub>& hubs = plan.hubs;
  std::vector<Link>& links = plan.links;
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

}  // namespace wend
