#include "grid/rows.hpp"

#include <algorithm>
#include <cmath>

#include "core/parallel.hpp"

namespace wend {

Grid<float> tabulate_rows(const Frame& frame, const RowFiller& fill) {
  auto grid = Grid<float>::unset(frame.width, frame.height);
  parallel_rows(frame.height, [&](int y) { fill({0, y}, grid.row(y)); });
  return grid;
}

Grid<float> tabulate_open_rows(const Terrain& terrain, const RowFiller& fill) {
  return tabulate_rows(terrain.frame, [&](Cell start, std::span<float> row) {
    const auto [first, end] = open_columns(terrain, start.y);
    std::ranges::fill(row.first(first), kNoData);
    std::ranges::fill(row.subspan(end), kNoData);
    if (first < end) fill({first, start.y}, row.subspan(first, end - first));
  });
}

std::pair<int, int> open_columns(const Terrain& terrain, int y) {
  const auto row = terrain.elevation.row(y);
  int first = 0;
  int end = terrain.elevation.width();
  while (first < end && std::isnan(row[first])) ++first;
  while (first < end && std::isnan(row[end - 1])) --end;
  return {first, end};
}

void fill_slopes(const Terrain& terrain, Cell first, std::span<float> slopes) {
  const std::ptrdiff_t width = terrain.elevation.width();
  const std::ptrdiff_t count = std::ssize(slopes);
  const float* here = &terrain.elevation[first];
  std::ranges::fill(slopes, kNoData);
  if (first.y > 0 && first.y + 1 < terrain.elevation.height()) {
    const auto per_run = static_cast<float>(0.5 / terrain.frame.cell_size);
    for (std::ptrdiff_t x = 1; x < count - 1; ++x) {
      const float east = here[x + 1] - here[x - 1];
      const float north = here[x - width] - here[x + width];
      slopes[x] = std::sqrt(east * east + north * north) * per_run + 0 * here[x];
    }
  }
  for (int x = 0; x < count; ++x)
    if (std::isnan(slopes[x]) && !std::isnan(here[x]))
      slopes[x] = static_cast<float>(norm(terrain.gradient(first + Cell{x, 0})));
}

Grid<float> slopes_of(const Terrain& terrain) {
  return tabulate_open_rows(
      terrain, [&](Cell first, std::span<float> row) { fill_slopes(terrain, first, row); });
}

}  // namespace wend
