#include "access/obstacles.hpp"

#include "graph/closures.hpp"
#include "grid/filters.hpp"

namespace wend {

void hand_over_crossings(Terrain& terrain, std::span<const Line> roads) {
  Grid<float>& crossing = terrain.crossing;
  Path found;
  const auto take = [&](Cell c) {
    if (!(crossing.get(c, 0) > 0)) return;
    crossing[c] = 0;
    found.push_back(c);
  };
  for (const Line& line : crossing.empty() ? std::span<const Line>() : roads)
    for_each_cell_on(terrain.frame, line, take);
  while (!found.empty()) {
    const Cell c = found.back();
    found.pop_back();
    for_each_offset(1, [&](Cell o) { take(c + o); });
  }
}

void move_people_off(const Path& cells, const Ground& ground, Grid<float>& people) {
  constexpr int kFarthestCells = 3;
  for (const Cell c : cells)
    for (int radius = 1; radius <= kFarthestCells && people.get(c, 0) > 0 && !ground.open(c);
         ++radius) {
      Path around;
      for_each_offset(radius, [&](Cell o) {
        if (ground.open(c + o)) around.push_back(c + o);
      });
      for (const Cell next : around) people[next] += people[c] / static_cast<float>(around.size());
      if (!around.empty()) people[c] = 0;
    }
}

Line close_roads(RoadGraph& graph, const Feature& shapes) {
  constexpr double kReachM = 50;
  constexpr double kMarginM = 1;
  StretchFinder finder(graph);
  Line in_vain;
  for (const Point p : shapes.points)
    if (!finder.add(p, kReachM, kMarginM)) in_vain.push_back(p);
  for (const Line& line : shapes.lines) finder.add(line, kMarginM);
  for (const Polygon& polygon : shapes.polygons) finder.add(polygon);
  change_rules(graph, std::move(finder.found), [](RoadRules& rules) {
    rules.forward = rules.backward = {};
    rules.walking_kmh = 0;
    rules.all_season = false;
    rules.hindrance = "closed";
  });
  return in_vain;
}

void add_proposals(Region& region, RoadLines lines, const Feature& closed) {
  if (lines.lines.empty()) return;
  add_roads(region.roads, std::move(lines));
  if (!closed.lines.empty() || !closed.polygons.empty())
    close_roads(region.roads, {.lines = closed.lines, .polygons = closed.polygons});
}

Path close_edges(Ground& ground, const Feature& shapes) {
  Path cells;
  const auto close = [&](Cell c) {
    if (ground.open(c)) cells.push_back(c);
    ground.paces[c] = kNoData;
  };
  for (const Line& line : shapes.lines) for_each_cell_on(ground.frame, line, close);
  for (const Polygon& polygon : shapes.polygons) for_each_narrow_cell(ground.frame, polygon, close);
  return cells;
}

void close_areas(Region& region, const Area& areas) {
  Ground& ground = region.ground;
  for (const Polygon& polygon : areas) {
    for_each_cell_in(ground.frame, polygon, [&](Cell c) { ground.paces[c] = kNoData; });
    const Box box = bounds(polygon);
    for (auto* sites : {&region.facilities, &region.origins, &region.homes})
      for (Address& site : *sites)
        if (site.is_point && box.contains(site.point) && holds(polygon, site.point))
          site.cells.clear();
  }
}

}  // namespace wend
