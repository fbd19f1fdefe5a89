#include "walk/corridors.hpp"

#include "graph/tracing.hpp"
#include "grid/checks.hpp"
#include "grid/filters.hpp"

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
  network = noded(network.roads);
  for (Road& road : network.roads) {
    road.max_grade = terrain.steepest_grade(road.line);
    const Line samples = resample(road.line, frame.cell_size);
    for (const Point p : samples)
      road.flow += std::fmax(0, paths[frame.cell_at(p)]) / static_cast<double>(samples.size());
  }
  return network;
}

}  // namespace wend
