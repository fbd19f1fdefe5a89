#include "design/gullies.hpp"

#include "graph/node_heap.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {
/// Where the water of each cell goes.
struct Drainage {
  Grid<Cell> step;  ///< Nothing where it leaves.
  Path order;       ///< Each cell comes after the one that it drains to.
};

/// Barnes's priority flood: the ground is flooded from its outlets, so that pits drain over their
/// lowest rim. Each cell then drains down the steepest step to a cell that was flooded before it.
Drainage drain(Grid<float> heights) {
  enum State : std::uint8_t { kDry, kQueued, kFlooded };
  Drainage drainage{Grid<Cell>(heights.width(), heights.height(), Cell{}), {}};
  Grid<std::uint8_t> states(heights.width(), heights.height(), kDry);
  NodeHeap queue;
  const auto enqueue = [&](Cell c) {
    states[c] = kQueued;
    queue.push({heights[c], static_cast<int>(heights.index(c))});
  };
  heights.for_each_cell([&](Cell c) {
    bool outlet = false;
    for (const Cell o : {Cell{1, 0}, Cell{-1, 0}, Cell{0, 1}, Cell{0, -1}})
      outlet = outlet || std::isnan(heights.get(c + o, kNoData));
    if (outlet && !std::isnan(heights[c])) enqueue(c);
  });
  while (!queue.empty()) {
    const auto [level, index] = queue.pop();
    const Cell c = heights.cell(static_cast<unsigned>(index));
    states[c] = kFlooded;
    drainage.order.push_back(c);
    float steepest = 0;
    for_each_offset(1, [&](Cell o) {
      const Cell next = c + o;
      if (o == Cell{} || std::isnan(heights.get(next, kNoData))) return;
      if (states[next] == kDry) {
        // A little higher, so that a filled pit is crossed by the shortest way.
        heights[next] = std::max(heights[next], std::nextafter(heights[c], 1e9F));
        drainage.step[next] = Cell{} - o;
        enqueue(next);
      } else if (const float fall = (heights[c] - heights[next]) * (squared(o) == 1 ? 1 : 0.7071F);
                 states[next] == kFlooded && fall > steepest) {
        std::tie(steepest, drainage.step[c]) = std::pair(fall, o);
      }
    });
  }
  return drainage;
}
}  // namespace

Frame drainage_frame(const Frame& whole, const Box& box, double most_cells) {
  constexpr double kFinestM = 10;
  const Box part = box.overlap(whole.box());
  if (part.empty()) return {};
  const double wanted_m = std::max(kFinestM, std::sqrt(part.width() * part.height() / most_cells));
  const double side_m = whole.cell_size * std::max(1.0, std::round(wanted_m / whole.cell_size));
  const Point corner = whole.part(part).top_left;
  return {static_cast<int>(std::lround((part.high.x - corner.x) / side_m)),
          static_cast<int>(std::lround((corner.y - part.low.y) / side_m)), corner, side_m,
          whole.crs};
}

std::vector<Gully> find_gullies(const Terrain& terrain, const Box& box, double most_cells) {
  constexpr double kLeastKm2 = 0.25;
  constexpr double kLeastCellsWide = 4;  // On an even slope, each catchment is one cell wide.
  const Frame& whole = terrain.frame;
  const Frame frame = drainage_frame(whole, box, most_cells);
  if (frame.cells() == 0) return {};
  const double side_m = frame.cell_size;
  const Grid<float> heights = tabulate(frame, [&](Cell c) {
    const Cell own = whole.cell_at(frame.centre(c));
    return terrain.open(own) && wide_depth(terrain, own) == 0
               ? static_cast<float>(terrain.height_at(frame.centre(c)))
               : kNoData;
  });
  const auto is_level = [&](Cell c) {
    bool level = true;
    for_each_offset(1, [&](Cell o) {
      level = level && !(std::abs(heights.get(c + o, kNoData) - heights[c]) > 1e-3);
    });
    return level;
  };
  const Drainage drainage = drain(heights);
  Grid<float> cells = frame.grid(1.0F);
  Grid<float> longest = frame.grid(1.0F);  // Of the ways that water takes to a cell.
  std::vector<Gully> gullies;
  for (auto c = drainage.order.rbegin(); c != drainage.order.rend(); ++c) {
    const Cell next = *c + drainage.step[*c];
    if (next == *c) continue;
    cells[next] += cells[*c];
    longest[next] = std::max(longest[next], longest[*c] + 1);
    if (const double km2 = cells[*c] * side_m * side_m / 1e6;
        km2 >= kLeastKm2 && cells[*c] >= kLeastCellsWide * longest[*c] && !is_level(*c))
      gullies.push_back({frame.centre(*c), frame.centre(next), km2});
  }
  return gullies;
}

}  // namespace wend
