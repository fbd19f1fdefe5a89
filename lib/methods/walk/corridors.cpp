#include "walk/corridors.hpp"

#include <set>

#include "graph/road_grid.hpp"
#include "graph/tracing.hpp"
#include "grid/checks.hpp"
#include "grid/filters.hpp"
#include "network/links.hpp"

namespace wend {

namespace {
Grid<std::uint8_t> crests(const Frame& frame, const Grid<float>& paths, double fraction) {
  const Grid<float> busy = local_mean(paths, 1);
  Path cells;
  paths.for_each_cell([&](Cell c) {
    if (paths[c] > 0) cells.push_back(c);
  });
  std::ranges::sort(cells, {}, [&](Cell c) { return std::pair(-busy[c], c); });
  cells.resize(static_cast<std::size_t>(fraction * static_cast<double>(cells.size())));
  auto kept = frame.grid<std::uint8_t>(0);
  // Each cell brings its sides along, which closes the gaps between paths that run side by side.
  for (const Cell c : Path(cells))
    for (const Cell side : {Cell{}, Cell{1, 0}, Cell{0, 1}, Cell{-1, 0}, Cell{0, -1}})
      if (!std::isnan(paths.get(c + side, kNoData))) kept[c + side] = 1;
  cells.clear();
  kept.for_each_cell([&](Cell c) {
    if (kept[c] != 0) cells.push_back(c);
  });
  std::ranges::sort(cells, {}, [&](Cell c) { return std::pair(busy[c], c); });
  for (bool changed = true; changed;) {
    changed = false;
    for (const Cell c : cells)
      if (kept[c] != 0 && removable(kept, c)) {
        kept[c] = 0;
        changed = true;
      }
  }
  return kept;
}

/// The trodden cells and those beside them, where a metre costs less the more trips there are.
CostField trodden_ground(const Frame& frame, const Grid<float>& paths) {
  double sum = 0;
  double count = 0;
  for (const float trips : paths) {
    sum += trips > 0 ? trips : 0;
    count += trips > 0 ? 1 : 0;
  }
  constexpr double kTrickle = 1e-3;
  Grid<float> friction = tabulate(frame, [&](Cell c) {
    double around = 0;
    for_each_offset(
        1, [&](Cell o) { around += std::fmax(0, paths.get(c + o, 0)) / (1 + squared(o)); });
    if (std::isnan(paths[c]) || around == 0) return kNoData;
    return static_cast<float>(1 / std::sqrt(kTrickle + around * count / sum));
  });
  return {FlatCost{}, frame.cell_size, frame.grid(0.0F), {}, std::move(friction)};
}

Network with_grades_and_flows(Network network, const Terrain& terrain, const Grid<float>& paths) {
  const Frame& frame = terrain.frame;
  for (Road& road : network.roads) {
    road.max_grade = terrain.steepest_grade(road.line);
    const Line samples = resample(road.line, frame.cell_size);
    for (const Point p : samples)
      road.flow += std::fmax(0, paths[frame.cell_at(p)]) / static_cast<double>(samples.size());
  }
  return network;
}
}  // namespace

Network busiest_corridors(const Terrain& terrain, const Grid<float>& paths, double fraction) {
  require_on_frame(paths, terrain.frame);
  const Frame& frame = terrain.frame;
  const Grid<std::uint8_t> kept = crests(frame, paths, fraction);
  Network network = assemble(trace_lines(frame, kept, paths));
  const Graph graph = network.graph();
  std::erase_if(network.roads, [&](const Road& road) {
    const bool dead_end = graph.arcs(road.from).size() == 1 || graph.arcs(road.to).size() == 1;
    return dead_end && length(road.line) < 4 * frame.cell_size;
  });
  return with_grades_and_flows(noded(network.roads), terrain, paths);
}

Network corridors_between(const Terrain& terrain, const Grid<float>& paths,
                          std::span<const Town> towns) {
  require_on_frame(paths, terrain.frame);
  const Frame& frame = terrain.frame;
  const Surface surface(trodden_ground(frame, paths), Neighbourhood::named("16"));
  std::set<Cell> cells;
  for (const Town& town : towns)
    if (const Cell c = frame.cell_at(town.place); surface.open(c)) cells.insert(c);
  std::vector<Hub> hubs;
  for (const Cell c : cells) hubs.push_back({c, 1});
  std::vector<Link> links = candidate_links(Overview(surface, 1), hubs);
  std::ranges::stable_sort(links, {}, &Link::cost);
  const auto quietness = [&](const Link& link) { return link.cost / length(frame.line(link.way)); };
  RoadGrid grid(frame, surface);
  grid.set_least_saving(10 * frame.cell_size);
  Components parts(hubs.size());
  std::vector<double> branches;
  std::vector<const Link*> loops;
  for (const Link& link : links)
    if (parts.join(link.from, link.to)) {
      grid.add_route(link.way, false);
      branches.push_back(quietness(link));
    } else {
      loops.push_back(&link);
    }
  std::ranges::sort(branches);
  for (const Link* link : loops)
    if (quietness(*link) <= branches[branches.size() / 2]) grid.add_route(link->way, false);
  for (const Town& town : towns) grid.pin(town.place);
  grid.prune();
  return with_grades_and_flows(assemble(grid.draw()), terrain, paths);
}

}  // namespace wend
