#include "access/obstacles.hpp"

#include "geometry/prepared.hpp"
#include "graph/closures.hpp"
#include "grid/filters.hpp"
#include "grid/patches.hpp"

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

void join_shore_specks(Region& region) {
  constexpr double kMostM2 = 300'000;
  constexpr double kGapCells = 2.3;
  const Ground& ground = region.ground;
  const Frame& frame = ground.frame;
  if (region.homes.empty() && region.people.spread.empty()) return;
  std::vector<Path> specks;
  for_each_small_patch(
      frame, kMostM2 / (frame.cell_size * frame.cell_size), [&](Cell c) { return ground.open(c); },
      [&](const Path& patch) {
        if (static_cast<double>(patch.size()) < frame.cells() / 100) specks.push_back(patch);
      });
  std::map<Cell, std::optional<Point>> landings;
  for (const Path& speck : specks)
    for (const Cell c : speck) landings[c];
  const auto is_mainland = [&](Cell c) { return ground.open(c) && !landings.contains(c); };
  Grid<float>& people = region.people.spread;
  for (const Path& speck : specks) {
    std::optional<Point> land;
    for (const Cell c : speck)
      if (!land) land = frame.nearest(frame.centre(c), kGapCells * frame.cell_size, is_mainland);
    for (const Cell c : speck)
      if (landings[c] = land; land && people.get(c, 0) > 0)
        people[frame.cell_at(*land)] += std::exchange(people[c], 0.0F);
  }
  for (Address& home : region.homes)
    if (const auto own = landings.find(frame.cell_at(home.point)); own != landings.end())
      if (const std::optional<Point> land = own->second)
        home = {home.name, *land, {frame.cell_at(*land)}};
}

namespace {
/// Leaves out the stretches on spans that reach dry ground at all their ends.
void spare_spans(const RoadGraph& graph, std::vector<Stretch>& flooded) {
  constexpr double kAtM = 1e-3;
  Components spans(graph.nodes.size());
  std::vector<int> span_ends(graph.nodes.size());
  std::vector<bool> on_the_ground(graph.nodes.size());
  for (const RoadGraph::Section& section : graph.sections) {
    if (graph.rules[section.rules].spans()) spans.join(section.from, section.to);
    for (const int node : {section.from, section.to})
      if (graph.rules[section.rules].spans())
        ++span_ends[node];
      else
        on_the_ground[node] = true;
  }
  std::vector<bool> wet(graph.nodes.size());
  for (const auto& [number, from_m, to_m] : flooded) {
    const RoadGraph::Section& section = graph.sections[number];
    for (const auto& [node, reached] :
         {std::pair(section.from, from_m < kAtM), {section.to, to_m > section.length_m - kAtM}})
      if (reached && graph.rules_of(number).spans() &&
          (on_the_ground[node] || span_ends[node] == 1))
        wet[spans.of(node)] = true;
  }
  std::erase_if(flooded, [&](const Stretch& stretch) {
    return graph.rules_of(stretch.section).spans() &&
           !wet[spans.of(graph.sections[stretch.section].from)];
  });
}
}  // namespace

Line close_roads(RoadGraph& graph, const Feature& shapes) {
  constexpr double kReachM = 50;
  constexpr double kMarginM = 1;
  StretchFinder finder(graph);
  for (const Polygon& polygon : shapes.polygons) finder.add(polygon);
  spare_spans(graph, finder.found);
  Line in_vain;
  for (const Point p : shapes.points)
    if (!finder.add(p, kReachM, kMarginM)) in_vain.push_back(p);
  for (const Line& line : shapes.lines) finder.add(line, kMarginM);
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
    const PreparedPolygon inside(polygon);
    for (auto* sites : {&region.facilities, &region.origins, &region.homes})
      for (Address& site : *sites)
        if (site.is_point && inside.covers(site.point)) site.cells.clear();
  }
}

}  // namespace wend
