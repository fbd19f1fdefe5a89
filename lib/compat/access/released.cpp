#include <map>

#include "access/coverage_released.hpp"
#include "access/ground_released.hpp"
#include "core/parallel.hpp"
#include "grid/sparse_grid.hpp"
#include "grid/thin_lines.hpp"

namespace wend {

Coverage coverage(const Frame& frame, const People& people, const Search& search,
                  std::span<const double> limits, const Grid<std::uint8_t>& marks) {
  return coverage(frame, people, Times{search, {}}, limits, marks);
}

std::vector<double> catchments(const Frame& frame, const People& people, const Grid<float>& nearest,
                               std::size_t count) {
  return catchments(frame, people, nearest, {}, count);
}

std::vector<WayCell> cells_of(const Ground& ground, const Way& way) {
  const float pace = pace_of(way.speed);
  if (std::isnan(pace)) return {};
  const auto open = [&](Cell c) { return ground.open(c); };
  const auto has_height = [&](Cell c) { return !std::isnan(ground.heights[c]); };
  const Path trace =
      way.spans ? span_cells(ground.frame, way.line, open) : solid_trace(ground.frame, way.line);
  // Where there is no ground, the way runs straight from one edge to the next.
  std::map<Cell, float> raised;
  for (auto gap = trace.begin();
       (gap = std::find_if_not(gap, trace.end(), has_height)) != trace.end();) {
    const auto end = std::find_if(gap, trace.end(), has_height);
    const float before = gap == trace.begin() ? kNoData : ground.heights[*(gap - 1)];
    const float after = end == trace.end() ? kNoData : ground.heights[*end];
    const auto steps = static_cast<float>(end - gap + 1);
    for (float step = 1; gap != end; ++gap, ++step) {
      float height = before + (after - before) * step / steps;
      if (std::isnan(height) && way.spans)
        height = std::isnan(std::fmax(before, after)) ? 0 : std::fmax(before, after);
      for_each_offset(way.spans ? 0 : 1, [&](Cell o) {
        if (!std::isnan(height)) raised.emplace(*gap + o, height);
      });
    }
  }
  std::vector<WayCell> cells;
  for (const Cell c : way.spans ? trace : keep_to_bank(ground.frame, way.line, open))
    if (has_height(c) || raised.contains(c))
      cells.push_back({c, has_height(c) ? ground.heights[c] : raised[c], pace});
  return cells;
}

void lay(Ground& ground, std::span<const Way> ways) {
  std::vector<std::vector<WayCell>> all(ways.size());
  parallel_rows(static_cast<int>(ways.size()), [&](int i) { all[i] = cells_of(ground, ways[i]); });
  SparseGrid<std::uint8_t> laid(ground.frame.width, ground.frame.height, 0);
  for (const std::vector<WayCell>& cells : all)
    for (const auto& [c, height, pace] : cells)
      if (std::exchange(laid.at(c), 1) == 0 ||
          level_minutes(pace) < level_minutes(ground.paces[c])) {
        ground.heights[c] = height;
        ground.paces[c] = pace;
      }
}

}  // namespace wend
