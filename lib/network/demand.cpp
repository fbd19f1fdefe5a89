#include "network/demand.hpp"

#include <functional>
#include <map>
#include <set>

#include "core/knob.hpp"
#include "core/random.hpp"
#include "cost/siting.hpp"
#include "graph/tidy.hpp"
#include "grid/filters.hpp"
#include "grid/settlement.hpp"
#include "network/finish.hpp"
#include "network/missing_links.hpp"
#include "network/paving.hpp"
#include "network/routes.hpp"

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
    const Settlements settlements(terrain);
    if (settlements.known())
      for (Hub& hub : hubs)
        hub.people *= std::pow(
            (settlements.people_around(hub.cell) + knob("mix0", 30)) / hub.people, knob("mix", 0));
    if (!towns_only)
      for (const Town& place : settlements.unlisted(towns))
        if (const Cell cell = terrain.frame.cell_at(place.place); surface.open(cell))
          hubs.push_back({cell, place.population, Hub::Kind::kSettlement});
    if (!towns_only && hubs.size() >= kRegionTowns) {
      const double kGatewaySpacings = knob("gspace", 4);
      if (options.gateways > 0)
        add_gateways(hubs, terrain, surface,
                     kGatewaySpacings * town_spacing(towns, terrain.frame.cell_size),
                     options.gateways);
      add_suburbs(hubs, terrain, surface, options.suburbs_m);
      if (settlements.known())
        std::erase_if(hubs, [&](const Hub& hub) {
          return hub.kind == Hub::Kind::kSuburb &&
                 settlements.people_around(hub.cell) < knob("rb", 0);
        });
    }
    links = candidate_links(surface, hubs);
    weigh_links(links, hubs, options.gravity, options.bundling);
    for (Link& link : links) {
      double len = length(terrain.frame.line(link.way)) + 1;
      double b = 0, st = 0;
      for (Cell c : link.way) {
        b += std::log(1 + terrain.settlement.get(c, 0.4F) / 0.4);
        st += norm(terrain.gradient(c));
      }
      b /= link.way.size();
      st /= link.way.size();
      link.worth *=
          std::pow(link.cost / len, -knob("dear", 0)) *
          std::pow(std::min(hubs[link.from].people, hubs[link.to].people) / 600, knob("abs", 0)) *
          std::pow(std::max(hubs[link.from].people, hubs[link.to].people) / 2000,
                   knob("absmax", 0)) *
          std::exp(knob("bway", 0) * (b - 0.7)) * std::pow(1 + st / 0.1, -knob("steep", 0)) *
          std::pow(len / terrain.frame.cell_size / 30, knob("len", 0));
      if (hubs[link.from].kind == Hub::Kind::kSettlement ||
          hubs[link.to].kind == Hub::Kind::kSettlement)
        link.worth *= knob("wset", 1);
      if (hubs[link.from].kind == Hub::Kind::kSuburb || hubs[link.to].kind == Hub::Kind::kSuburb)
        link.worth *= knob("wsub", 1);
    }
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
std::vector<Road> pave_plan(const Frame& frame, std::span<const Town> towns, const Surface& surface,
                            const Plan& plan, double density, double cap_m) {
  const double kLeastLoopCells = knob("loop", 12.1);
  RoadGrid grid(frame, surface);
  for (const Path& path :
       route_links(surface, plan.hubs.size(), plan.links, kTravelValue * density)) {
    if (grid.length_m() + grid.new_length_m(path) > cap_m) break;
    grid.add_route(path, false);
  }
  std::vector<Town> served(towns.begin(), towns.end());
  for (const Hub& hub : plan.hubs)
    if (hub.kind == Hub::Kind::kGateway ||
        (hub.kind == Hub::Kind::kSettlement && knob("pinset", 1) > 0))
      served.push_back({"", frame.centre(hub.cell)});
  for (const Town& town : served) grid.pin(town.place);
  grid.prune();
  const std::vector<Road> roads = grid.draw();
  return open_small_loops(roads, kLeastLoopCells * frame.cell_size,
                          town_junctions(roads, served, frame));
}

/// Makes the ground dear where roads could not keep their limits, so that the next ones go round.
void shun(const Lines& lines, const Terrain& terrain, Surface& surface, double limit_percent) {
  constexpr float kDearer = 4;
  std::set<Cell> cells;
  for (const Line& line : lines)
    for_each_cell_on(terrain.frame, line, [&](Cell c) {
      for_each_offset(2, [&](Cell o) {
        if (surface.open(c + o) && 100 * norm(terrain.gradient(c + o)) > limit_percent)
          cells.insert(c + o);
      });
    });
  for (const Cell c : cells) surface.friction(c) *= kDearer;
}

double connected_people(const std::vector<Road>& roads, std::span<const Town> towns,
                        const Frame& frame) {
  Network network = assemble(roads);
  attach_towns(network, towns, frame, 0);
  double people = 0;
  for (std::size_t i = 0; i < towns.size(); ++i)
    people += network.connected[i] ? towns[i].population + 1 : 0;
  return people;
}

/// Multiplies the friction by noise that is smooth over some ten cells.
void perturb(Grid<float>& friction, const Frame& frame, std::uint64_t seed) {
  const double kWaveCells = knob("wave", 10);
  const double kSpread = knob("spread", 0.6);
  Random random(seed);
  Terrain knots{{static_cast<int>(frame.width / kWaveCells) + 2,
                 static_cast<int>(frame.height / kWaveCells) + 2, frame.top_left,
                 kWaveCells * frame.cell_size}};
  knots.elevation = knots.frame.grid(0.0F);
  for (float& factor : knots.elevation)
    factor = static_cast<float>(std::exp(random.uniform(-kSpread, kSpread)));
  friction.for_each_cell(
      [&](Cell c) { friction[c] *= static_cast<float>(knots.height_at(frame.centre(c))); });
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
  RoadCostOptions cost = options.cost;
  if (options.limits.any()) cost.max_grade_percent = options.limits.grade_percent;
  const double ruling = ruling_grade(cost, frame.cell_size);
  CostField field = road_cost(terrain, towns, cost);
  if (options.noise != 0) perturb(field.friction, frame, options.noise);
  Surface surface(std::move(field), neighbourhood);
  Plan plan(terrain, towns, surface, options, !existing.empty());
  Lines failed;
  const auto finish = [&](std::vector<Road> roads) {
    if (options.noise == 0 && knob("hairpins", 1) > 0)
      failed = make_drivable(terrain, towns, roads, ruling, options.limits);
    return roads;
  };
  if (!existing.empty())
    return add_missing_links(frame, towns, existing, surface, plan.hubs, plan.links,
                             options.density, budget_m, finish);

  const auto pave = [&](double density) {
    return finish(pave_plan(frame, towns, surface, plan, density, kInfinity));
  };
  const auto fits = [&](const std::vector<Road>& roads) {
    return length(lines_of(roads)) <= budget_m;
  };
  std::vector<Road> roads = pave(options.density);
  constexpr int kRetries = 2;
  for (int retry = 0; retry < kRetries && !failed.empty(); ++retry) {
    shun(failed, terrain, surface, options.limits.grade_percent);
    plan = Plan(terrain, towns, surface, options, false);
    std::vector<Road> other = pave(options.density);
    if (connected_people(other, towns, frame) > connected_people(roads, towns, frame))
      roads = std::move(other);
  }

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
      [&](double cap_m) { return finish(pave_plan(frame, towns, surface, plan, 0, cap_m)); });
}

}  // namespace wend
