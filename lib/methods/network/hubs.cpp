#include "network/hubs.hpp"

#include <map>
#include <numbers>

#include "core/fitted.hpp"
#include "graph/graph.hpp"
#include "reach/reach.hpp"

namespace wend {

namespace {
/// The first and last open cell of every row and column: the outer edge, and no barrier's.
Path outer_edge(const Terrain& terrain) {
  const Frame& frame = terrain.frame;
  Path edge;
  std::vector<std::array<int, 2>> columns(frame.width, {-1, -1});
  for (int y = 0; y < frame.height; ++y) {
    const auto row = terrain.elevation.row(y);
    std::array ends{-1, -1};
    for (int x = 0; x < frame.width; ++x) {
      if (std::isnan(row[x])) continue;
      ends = {ends[0] < 0 ? x : ends[0], x};
      columns[x] = {columns[x][0] < 0 ? y : columns[x][0], y};
    }
    for (const int x : ends)
      if (x >= 0) edge.push_back({x, y});
  }
  for (int x = 0; x < frame.width; ++x)
    for (const int y : columns[x])
      if (y >= 0) edge.push_back({x, y});
  return edge;
}

/// A DEM shows a lake as dead level, whether or not the terrain has it as water.
bool on_still_water(const Terrain& terrain, Cell c) {
  bool level = true;
  for_each_offset(2, [&](Cell o) {
    level = level && (!terrain.open(c + o) || terrain.elevation[c + o] == terrain.elevation[c]);
  });
  return level;
}

/// The cheapest dry cell within `leeway` cells of a dry one, unless a hub is that near to it.
std::optional<Cell> room_near(Cell ideal, double leeway, const Terrain& terrain,
                              const Surface& surface, const Grid<std::uint8_t>& taken) {
  const auto fit = [&](Cell c) { return terrain.dry(c) && surface.open(c); };
  const auto friction = [&](Cell c) { return surface.frictions()[surface.index(c)]; };
  if (!fit(ideal)) return {};
  Cell best = ideal;
  for_each_offset(static_cast<int>(leeway), [&](Cell o) {
    if (fit(ideal + o) && friction(ideal + o) < friction(best)) best = ideal + o;
  });
  bool free = true;
  for_each_offset(static_cast<int>(leeway), [&](Cell o) {
    free = free && (taken.get(best + o, 0) == 0 || squared(o) > leeway * leeway);
  });
  return free ? std::optional(best) : std::nullopt;
}
}  // namespace

void add_suburbs(std::vector<Hub>& hubs, const Terrain& terrain, const Surface& surface,
                 double radius_m, double least_m) {
  constexpr int kSuburbs = 8;
  static const double kLeastTownPeople =
      fitted("hubs.town", 1250);  // People. A village has no ring road.
  static const double kLeastCityPeople = fitted("hubs.city", 15000);
  constexpr double kPeopleInRadius = 25'000;
  // Times the median. Else the centres of a crowded countryside would all pass for towns.
  static const double kLeastTimesMedian = fitted("hubs.stands-out", 2.3);
  constexpr double kLeastRadiusCells = 2;
  static const double kLeeway = fitted("hubs.leeway", 0.24);         // Of a ring's radius.
  static const double kSuburbFraction = fitted("hubs.share", 0.04);  // Of the town's people.
  static const double kInnerRingFactor =
      fitted("hubs.inner", 0.5);  // Times the radius, for the further rings of a city.
  static const double kOuterRingFactor = fitted("hubs.outer", 1.8);
  const Frame& frame = terrain.frame;
  auto taken = frame.grid<std::uint8_t>(0);
  for (const Hub& hub : hubs)
    if (taken.contains(hub.cell)) taken[hub.cell] = 1;
  const auto add_ring = [&](const Hub& town, double radius) {
    for (int k = 0;
         k < kSuburbs && radius >= std::max(least_m, kLeastRadiusCells * frame.cell_size); ++k) {
      const Point ideal =
          frame.centre(town.cell) + heading(2 * std::numbers::pi * k / kSuburbs) * radius;
      const auto place = room_near(frame.cell_at(ideal), kLeeway * radius / frame.cell_size,
                                   terrain, surface, taken);
      if (!place || (on_still_water(terrain, *place) && !on_still_water(terrain, town.cell)))
        continue;
      taken[*place] = 1;
      hubs.push_back({*place, kSuburbFraction * town.people, Hub::Kind::kSuburb});
    }
  };
  const std::vector<int> ranked = order_by(hubs.size(), [&](int i) { return -hubs[i].people; });
  for (const int t : ranked) {
    const Hub town = hubs[t];
    if (town.people <
        std::max(kLeastTownPeople, kLeastTimesMedian * hubs[ranked[ranked.size() / 2]].people))
      break;
    const double radius = radius_m * std::sqrt(town.people / kPeopleInRadius);
    add_ring(town, radius);
    if (town.people >= kLeastCityPeople)
      for (const double times : {kInnerRingFactor, kOuterRingFactor})
        add_ring(town, times * radius);
  }
}

void add_gateways(std::vector<Hub>& hubs, const Terrain& terrain, const Overview& overview,
                  double spacing_m, double pull) {
  static const double kCostliest =
      fitted("hubs.dearest", 4);  // In spacings of level road. No road leaves over a higher range.
  constexpr float kShoreM = 15;
  static const double kCoastFraction =
      fitted("hubs.coast-share", 0.3);  // An edge with this much shore is a coast.
  std::vector<Path> sources;
  for (const Hub& hub : hubs) sources.push_back({overview.block_of(hub.cell)});
  const Reach reach(overview.surface(), sources, kUnreached, Search::Keep::kPaths);
  const auto cost = [&](Cell c) { return reach.cost(overview.block_of(c)); };
  struct Stretch {
    Cell cheapest;
    int cells = 0;
    int shore = 0;
  };
  const int block = 1 + static_cast<int>(spacing_m / terrain.frame.cell_size / 8);
  std::map<Cell, Stretch> stretches;
  for (const Cell c : outer_edge(terrain)) {
    if (std::isnan(cost(c)) || !overview.detail().open(c)) continue;
    Stretch& stretch = stretches.try_emplace({c.x / block, c.y / block}, Stretch{c}).first->second;
    if (cost(c) < cost(stretch.cheapest)) stretch.cheapest = c;
    ++stretch.cells;
    stretch.shore += !terrain.dry(c) || std::abs(terrain.elevation[c]) < kShoreM ? 1 : 0;
  }
  for (const auto& [place, own] : stretches) {
    Stretch around = own;
    for_each_offset(8, [&, place = place](Cell o) {
      const auto other = stretches.find(place + o);
      if (o == Cell{} || squared(o) > 64 || other == stretches.end()) return;
      if (cost(other->second.cheapest) < cost(around.cheapest))
        around.cheapest = other->second.cheapest;
      around.cells += other->second.cells;
      around.shore += other->second.shore;
    });
    if (around.cheapest != own.cheapest || around.shore > kCoastFraction * around.cells) continue;
    if (on_still_water(terrain, own.cheapest)) continue;
    if (cost(own.cheapest) == 0 || cost(own.cheapest) > kCostliest * spacing_m) continue;
    const Path nearest{reach.path(overview.block_of(own.cheapest)).front()};
    const double people = hubs[std::ranges::find(sources, nearest) - sources.begin()].people;
    hubs.push_back({own.cheapest, pull * people, Hub::Kind::kGateway});
  }
}

}  // namespace wend
