#include "walk/corridors.hpp"

#include "graph/road_grid.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {
/// Whether a cell can go without parting its neighbours, opening a hole or shortening a line.
bool removable(const Grid<std::uint8_t>& kept, Cell c) {
  constexpr std::array<Cell, 8> kRing{
      {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};
  const auto on = [&](int i) { return kept.get(c + kRing[i % 8], 0) != 0; };
  int neighbours = 0;
  int groups = 0;  // Yokoi's connectivity number.
  for (int i = 0; i < 8; ++i) {
    neighbours += on(i) ? 1 : 0;
    groups += i % 2 == 0 && !on(i) && (on(i + 1) || on(i + 2)) ? 1 : 0;
  }
  return groups == 1 && neighbours > 1;
}

Grid<std::uint8_t> crests(const Frame& frame, const Grid<float>& paths, double share) {
  const Grid<float> busy = local_mean(paths, 1);
  Path cells;
  paths.for_each_cell([&](Cell c) {
    if (paths[c] > 0) cells.push_back(c);
  });
  std::ranges::sort(cells, {}, [&](Cell c) { return std::pair(-busy[c], c); });
  cells.resize(static_cast<std::size_t>(share * static_cast<double>(cells.size())));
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

Network busiest_corridors(const Terrain& terrain, const Grid<float>& paths, double share) {
  const Frame& frame = terrain.frame;
  const Grid<std::uint8_t> kept = crests(frame, paths, share);
  const Surface surface({FlatCost{}, frame.cell_size, paths, {}, {}}, Neighbourhood::mask(1));
  RoadGrid grid(frame, surface);
  kept.for_each_cell([&](Cell c) {
    for (int direction = 0; direction < 4 && kept[c] != 0; ++direction) {
      const Cell next = c + kCompass[direction];
      const bool cuts_corner = next.x != c.x && next.y != c.y &&
                               (kept.get({c.x, next.y}, 0) != 0 || kept.get({next.x, c.y}, 0) != 0);
      if (kept.get(next, 0) != 0 && !cuts_corner) grid.add_link(c, next);
    }
  });
  Network network = assemble(grid.draw());
  const Graph graph = network.graph();
  std::erase_if(network.roads, [&](const Road& road) {
    const bool dead_end = graph.arcs(road.from).size() == 1 || graph.arcs(road.to).size() == 1;
    return dead_end && length(road.line) < 4 * frame.cell_size;
  });
  network = weave(network.roads);
  for (Road& road : network.roads) {
    road.max_grade = terrain.steepest_grade(road.line);
    const Line samples = resample(road.line, frame.cell_size);
    for (const Point p : samples)
      road.flow += std::fmax(0, paths[frame.cell_at(p)]) / static_cast<double>(samples.size());
  }
  return network;
}

}  // namespace wend
