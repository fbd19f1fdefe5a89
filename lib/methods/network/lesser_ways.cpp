#include "network/lesser_ways.hpp"

#include <set>

#include "core/fitted.hpp"
#include "core/parallel.hpp"
#include "cost/travel.hpp"
#include "geometry/segment_index.hpp"
#include "graph/tidy.hpp"
#include "grid/filters.hpp"
#include "network/backbone.hpp"
#include "network/between_buildings.hpp"
#include "network/finish.hpp"
#include "network/missing_links.hpp"
#include "network/paying.hpp"
#include "network/side_ways.hpp"
#include "network/wide_water.hpp"

namespace wend {

namespace {
/// The hamlets that no way passes within a cell of.
Line off_the_ways(std::span<const Town> hamlets, const std::vector<Road>& ways,
                  const Frame& frame) {
  Line sites;
  const SegmentIndex index(hamlets.empty() ? Lines() : lines_of(ways), frame.cell_size);
  for (const Town& hamlet : hamlets)
    if (!index.nearest(hamlet.place, frame.cell_size)) sites.push_back(hamlet.place);
  return sites;
}

constexpr int kVicinityTile = 16;

/// By tile: whether a trail in place of one of the lines could pass there.
Grid<std::uint8_t> vicinity_of(const Lines& lines, const Frame& frame, bool everywhere) {
  const Frame tiles{frame.width / kVicinityTile + 1, frame.height / kVicinityTile + 1,
                    frame.top_left, kVicinityTile * frame.cell_size};
  auto near = tiles.grid<std::uint8_t>(everywhere ? 1 : 0);
  for (const Line& line : lines)
    for_each_cell_in(tiles, bounds(line).grown(length(line) / 2 + 3 * tiles.cell_size).outline(),
                     [&](Cell c) { near[c] = 1; });
  return near;
}

/// The cost of a footpath, times the root of what draws a road: houses, valleys and dry ground. It
/// is closed beyond the `vicinity`, which saves time where trails are few.
void price_for_walkers(Surface& surface, const Terrain& terrain,
                       const Grid<std::uint8_t>& vicinity) {
  surface.reprice(kFootpathCost, [&](int y, std::span<float> frictions) {
    for (Cell c{0, y}; float& friction : frictions) {
      friction =
          vicinity[Cell{c.x / kVicinityTile, y / kVicinityTile}] == 0 || !surface.open(c)
              ? kNoData
              : footpath_friction(terrain, c) * std::sqrt(friction * terrain.friction.get(c, 1));
      ++c.x;
    }
  });
}

/// Cuts the trails where they take a boat.
std::vector<Road> with_ferries(const Terrain& terrain, std::vector<Road> ways) {
  constexpr double kLongestFootbridgeM = 150;
  std::vector<Road> cut;
  for (Road& way : ways) {
    if (way.way != WayKind::kTrail) {
      cut.push_back(std::move(way));
      continue;
    }
    for (WetOrDry& stretch : cut_at_shores(terrain, way.line, kLongestFootbridgeM))
      cut.emplace_back(part_of(way, std::move(stretch.line))).way =
          stretch.wet ? WayKind::kFerry : WayKind::kTrail;
  }
  return cut;
}

/// By node: the people of the hamlets within a walk of the nearer half of its roads.
std::vector<double> people_along(const Network& network, std::span<const Town> hamlets) {
  static const double kWalkM = fitted("paying.walk-m", 2000);
  std::vector<double> people(network.nodes.size());
  const SegmentIndex index(hamlets.empty() ? Lines() : network.lines(), kWalkM / 4);
  for (const Town& hamlet : hamlets)
    if (const auto hit = index.nearest(hamlet.place, kWalkM)) {
      const Road& road = network.roads[hit->segment->line];
      const bool at_start =
          distance(hit->point, road.line.front()) < distance(hit->point, road.line.back());
      people[at_start ? road.from : road.to] += hamlet.population;
    }
  return people;
}

/// The places that have no node of the ways, in their cell or within reach.
Line unserved(const std::vector<Road>& ways, std::span<const Town> places, const Frame& frame,
              double reach_cells) {
  Network network = assemble(ways);
  attach_towns(network, places, frame, reach_cells);
  Line sites;
  for (std::size_t i = 0; i < places.size(); ++i)
    if (network.town_nodes[i] < 0) sites.push_back(places[i].place);
  return sites;
}

/// Gives a node to each place that a way only passes: on the way, or at the end of a few steps.
std::vector<Road> stopping_at(std::vector<Road> ways, const Line& sites, const Frame& frame) {
  if (sites.empty()) return ways;
  const double reach_m = 1.5 * frame.cell_size;
  const SegmentIndex index(lines_near(ways, sites, reach_m, false), frame.cell_size);
  std::vector<Road> steps;
  for (const Point site : sites)
    if (const auto hit = index.nearest(site, reach_m)) {
      const bool is_on_it = frame.cell_at(hit->point) == frame.cell_at(site);
      steps.push_back({.line = {hit->point, is_on_it ? hit->point : site}, .way = WayKind::kTrail});
    }
  return joined_to(std::move(ways), std::move(steps));
}

/// How far from its node a place may be.
double served_m(const Groundwork& work, const std::vector<Road>& roads) {
  return std::ranges::any_of(roads, &Road::existing) ? kServedCells * work.ground.frame.cell_size
                                                     : 1.5 * work.terrain.frame.cell_size;
}
}  // namespace

double served_cells(const DemandOptions& options, bool any_existing, const Frame& ground) {
  return std::max(any_existing ? kServedCells : 0,
                  options.buildings.empty() ? 0 : 1 + kFarthestMoveM / ground.cell_size);
}

Lines drop_unpaid(const Groundwork& work, std::vector<Road>& roads, std::span<const Town> places,
                  std::span<const Town> hamlets) {
  const Network network = assemble(roads);
  const std::vector<int> nodes = nodes_of(network, places, served_m(work, roads));
  std::vector<double> people(network.nodes.size());
  Line stops;
  for (std::size_t i = 0; i < places.size(); ++i)
    if (nodes[i] >= 0) {
      people[nodes[i]] += places[i].population;
      stops.push_back(network.nodes[nodes[i]]);
    }
  std::ranges::transform(people, people_along(network, hamlets), people.begin(),
                         [](double own, double along) { return std::max(own, along); });
  std::vector<int> unpaid;
  if (work.options.trails == TrailRule::kOnly) {
    for (int r = 0; r < std::ssize(roads); ++r)
      if (!roads[r].existing) unpaid.push_back(r);
  } else {
    const Graph graph = network.graph();
    std::vector<double> prices(roads.size());
    parallel_for(roads.size(), [&](std::size_t r) {
      // So short a road only takes its town to the middle of its cell.
      const bool is_stub = length(roads[r].line) < work.ground.frame.cell_size &&
                           std::min(graph.arcs(network.roads[r].from).size(),
                                    graph.arcs(network.roads[r].to).size()) == 1;
      if (!roads[r].existing && !is_stub) prices[r] = road_price(work.ground, roads[r].line);
    });
    unpaid = unpaid_roads(network, prices, people, work.options.spending);
  }
  if (unpaid.empty()) return {};
  roads = remove_roads(std::move(roads), unpaid, stops);
  const Lines kept = lines_of(roads);
  Lines left_out = network.lines();
  std::erase_if(left_out, [kept = std::set(kept.begin(), kept.end())](const Line& line) {
    return kept.contains(line);
  });
  for (const Road& road : roads)
    if (road.existing) stops.insert(stops.end(), {road.line.front(), road.line.back()});
  roads = merge_chains(assemble(std::move(roads)), stops);
  return left_out;
}

void add_lanes(const Groundwork& work, std::vector<Road>& roads, std::span<const Town> hamlets,
               double ruling_percent) {
  const Line sites = off_the_ways(hamlets, roads, work.ground.frame);
  // The roads above are held still, as existing ones are.
  std::vector<Road> above = roads;
  for (Road& road : above) road.existing = true;
  SideWays side(work.terrain.frame, work.surface, work.detail, above);
  side.branch_to(sites);
  std::vector<Road> lanes = joined_to(above, side.drawn(sites, WayKind::kLane));
  if (work.options.trails != TrailRule::kNone) drop_unpaid(work, lanes, hamlets, {});
  // No hamlet needs a highway.
  const bool lesser = work.options.lesser.any();
  const RoadLimits& limits = lesser ? work.options.lesser : work.options.limits;
  make_drivable(work.ground, hamlets, lanes, ruling_percent, limits, {});
  move_between_buildings(lanes, WayKind::kLane, work.ground, work.options.buildings, limits);
  std::erase_if(lanes, [](const Road& road) { return road.existing; });
  for (Road& lane : lanes) lane.lesser = lesser;
  roads = joined_to(std::move(roads), std::move(lanes));
}

void add_trails(const Groundwork& work, std::vector<Road>& roads, const Lines& left_out,
                std::span<const Town> places, std::span<const Town> hamlets) {
  if (left_out.empty() && hamlets.empty()) return;
  const Frame& frame = work.ground.frame;
  const double reach_cells =
      served_cells(work.options, std::ranges::any_of(roads, &Road::existing), frame);
  Line sites = unserved(roads, places, frame, reach_cells);
  price_for_walkers(work.surface, work.terrain,
                    vicinity_of(left_out, work.terrain.frame, !hamlets.empty()));
  SideWays side(work.terrain.frame, work.surface, work.detail, roads);
  side.replace(left_out);
  side.branch_to(sites);
  const Line houses = off_the_ways(hamlets, roads, frame);
  side.branch_to(houses);
  sites.insert(sites.end(), houses.begin(), houses.end());
  std::vector<Road> ways = joined_to(roads, side.drawn(sites, WayKind::kTrail));
  sites = unserved(ways, places, frame, reach_cells);
  ways = stopping_at(std::move(ways), sites, frame);
  move_between_buildings(ways, WayKind::kTrail, work.ground, work.options.buildings, {});
  roads = with_ferries(work.ground, std::move(ways));
}

}  // namespace wend
