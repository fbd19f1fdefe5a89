#include "network/hubs.hpp"

#include <map>
#include <numbers>

#include "graph/graph.hpp"
#include "reach/reach.hpp"

namespace wend {

namespace {
/// The first and last open cell of every row and column: the outer edge, and no barrier's.
Path outer_edge(const Terrain& terrain) {
  Path edge;
  const auto first_open = [&](Cell c, Cell step) {
    while (terrain.elevation.contains(c) && !terrain.open(c)) c = c + step;
    if (terrain.open(c)) edge.push_back(c);
  };
  for (int y = 0; y < terrain.frame.height; ++y) {
    first_open({0, y}, {1, 0});
    first_open({terrain.frame.width - 1, y}, {-1, 0});
  }
  for (int x = 0; x < terrain.frame.width; ++x) {
    first_open({x, 0}, {0, 1});
    first_open({x, terrain.frame.height - 1}, {0, -1});
  }
  return edge;
}
}  // namespace

std::vector<Path> cells_of(std::span<const Hub> hubs) {
  std::vector<Path> cells;
  for (const Hub& hub : hubs) cells.push_back({hub.cell});
  return cells;
}

void add_suburbs(std::vector<Hub>& hubs, const Terrain& terrain, const Surface& surface,
                 double radius_m) {
  constexpr int kSuburbs = 8;
  constexpr double kLeastPeople = 3000;  // A village has no ring road.
  constexpr double kLeastRadiusCells = 2;
  constexpr double kLeeway =
      0.3;  // Of the radius: how far a suburb may move, and keeps from other hubs.
  constexpr double kShare = 0.1;  // Of the town's people.
  const Frame& frame = terrain.frame;
  auto taken = frame.grid<std::uint8_t>(0);
  for (const Hub& hub : hubs)
    if (taken.contains(hub.cell)) taken[hub.cell] = 1;
  const auto friction = [&](Cell c) { return surface.frictions()[surface.index(c)]; };
  for (const int t : order_by(hubs.size(), [&](int i) { return -hubs[i].people; })) {
    const Hub town = hubs[t];
    const double radius = radius_m * std::sqrt(town.people / 25'000);
    if (radius < kLeastRadiusCells * frame.cell_size || town.people < kLeastPeople) break;
    const double leeway = kLeeway * radius / frame.cell_size;
    for (int k = 0; k < kSuburbs; ++k) {
      const Cell ideal = frame.cell_at(frame.centre(town.cell) +
                                       heading(2 * std::numbers::pi * k / kSuburbs) * radius);
      if (!terrain.dry(ideal) || !surface.open(ideal)) continue;
      Cell best = ideal;
      for_each_offset(static_cast<int>(leeway), [&](Cell o) {
        if (terrain.dry(ideal + o) && surface.open(ideal + o) &&
            friction(ideal + o) < friction(best))
          best = ideal + o;
      });
      bool free = true;
      for_each_offset(static_cast<int>(leeway), [&](Cell o) {
        free = free && (taken.get(best + o, 0) == 0 || o.x * o.x + o.y * o.y > leeway * leeway);
      });
      if (!free) continue;
      taken[best] = 1;
      hubs.push_back({best, kShare * town.people, Hub::Kind::kSuburb});
    }
  }
}

void add_gateways(std::vector<Hub>& hubs, const Terrain& terrain, const Surface& surface,
                  double spacing_m, double pull) {
  constexpr double kDearest = 2;  // In spacings of level road. No road leaves over a higher range.
  constexpr float kShoreM = 15;
  constexpr double kCoastShare = 0.3;  // An edge with this much shore is a coast.
  const std::vector<Path> sources = cells_of(hubs);
  const Reach reach(surface, sources, kUnreached, Search::Keep::kPaths);
  struct Stretch {
    Cell cheapest;
    int cells = 0;
    int shore = 0;
  };
  const int block = 1 + static_cast<int>(spacing_m / surface.cell_size() / 8);
  std::map<Cell, Stretch> stretches;
  for (const Cell c : outer_edge(terrain)) {
    if (std::isnan(reach.cost(c))) continue;
    Stretch& stretch = stretches.try_emplace({c.x / block, c.y / block}, Stretch{c}).first->second;
    if (reach.cost(c) < reach.cost(stretch.cheapest)) stretch.cheapest = c;
    ++stretch.cells;
    stretch.shore += !terrain.dry(c) || std::abs(terrain.elevation[c]) < kShoreM ? 1 : 0;
  }
  for (const auto& [place, own] : stretches) {
    Stretch around = own;
    for_each_offset(8, [&, place = place](Cell o) {
      const auto other = stretches.find(place + o);
      if (o == Cell{} || o.x * o.x + o.y * o.y > 64 || other == stretches.end()) return;
      if (reach.cost(other->second.cheapest) < reach.cost(around.cheapest))
        around.cheapest = other->second.cheapest;
      around.cells += other->second.cells;
      around.shore += other->second.shore;
    });
    if (around.cheapest != own.cheapest || around.shore > kCoastShare * around.cells) continue;
    if (reach.cost(own.cheapest) == 0 || reach.cost(own.cheapest) > kDearest * spacing_m) continue;
    const double people =
        std::ranges::find(hubs, reach.path(own.cheapest).front(), &Hub::cell)->people;
    hubs.push_back({own.cheapest, pull * people, Hub::Kind::kGateway});
  }
}

}  // namespace wend
