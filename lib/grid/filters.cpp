#include "grid/filters.hpp"

#include "core/parallel.hpp"

namespace wend {

namespace {
/// Applies a one-dimensional filter to every row, then to every column.
template <class Filter>
void separably(Grid<float>& grid, Filter filter) {
  parallel_rows(grid.height(), [&](int y) { filter(grid.row(y)); });
  parallel_rows(grid.width(), [&](int x) {
    std::vector<float> column(grid.height());
    for (int y = 0; y < grid.height(); ++y) column[y] = grid[Cell{x, y}];
    filter(std::span(column));
    for (int y = 0; y < grid.height(); ++y) grid[Cell{x, y}] = column[y];
  });
}
}  // namespace

Grid<float> tabulate(const Frame& frame, const std::function<float(Cell)>& value) {
  auto grid = Grid<float>::unset(frame.width, frame.height);
  parallel_rows(frame.height, [&](int y) {
    for (int x = 0; x < frame.width; ++x) grid[Cell{x, y}] = value({x, y});
  });
  return grid;
}

Grid<float> blur(Grid<float> values, double sigma_cells) {
  if (sigma_cells <= 0) return values;
  // Two sweeps each way of an exponential filter, whose variances add up to sigma squared.
  const double variance = sigma_cells * sigma_cells / 4;
  const auto keep =
      static_cast<float>((1 + 2 * variance - std::sqrt(1 + 4 * variance)) / (2 * variance));
  separably(values, [keep](std::span<float> line) {
    const auto sweep = [keep](auto first, auto last) {
      constexpr float kAboveSubnormal = 1e-20F;  // Arithmetic on subnormal numbers is very slow.
      float once = 0;
      float twice = 0;
      for (; first != last; ++first) {
        once = keep * once + ((1 - keep) * *first + kAboveSubnormal);
        *first = twice = keep * twice + (1 - keep) * once;
      }
    };
    sweep(line.begin(), line.end());
    sweep(line.rbegin(), line.rend());
  });
  return values;
}

Grid<float> local_mean(const Grid<float>& values, double sigma_cells) {
  Grid<float> sums = values;
  Grid<float> weights(values.width(), values.height(), 1);
  for (std::size_t i = 0; i < values.size(); ++i)
    if (std::isnan(values[i])) sums[i] = weights[i] = 0;
  sums = blur(std::move(sums), sigma_cells);
  weights = blur(std::move(weights), sigma_cells);
  for (std::size_t i = 0; i < values.size(); ++i) sums[i] /= weights[i];
  return sums;
}

Grid<float> distance_to(const Frame& frame, const std::function<bool(Cell)>& wanted) {
  constexpr float kFar = 1e9;
  constexpr float kDiagonal = 1.41421356F;
  Grid<float> away = tabulate(frame, [&](Cell c) { return wanted(c) ? 0 : kFar; });
  const auto relax = [&](Cell c, int back) {
    const float straight =
        std::min(away.get(c + Cell{back, 0}, kFar), away.get(c + Cell{0, back}, kFar));
    const float slanted =
        std::min(away.get(c + Cell{1, back}, kFar), away.get(c + Cell{-1, back}, kFar));
    away[c] = std::min({away[c], straight + 1, slanted + kDiagonal});
  };
  away.for_each_cell([&](Cell c) { relax(c, -1); });
  away.for_each_cell([&](Cell c) { relax(Cell{frame.width - 1, frame.height - 1} - c, 1); });
  return away;
}

void for_each_patch(const Frame& frame, const std::function<bool(Cell)>& member,
                    const std::function<void(const Path&)>& visit) {
  auto seen = frame.grid<std::uint8_t>(0);
  Path patch;
  const auto take = [&](Cell c) {
    if (seen.get(c, 1) != 0) return;
    seen[c] = 1;
    if (member(c)) patch.push_back(c);
  };
  seen.for_each_cell([&](Cell start) {
    patch.clear();
    take(start);
    for (std::size_t done = 0; done < patch.size();) {
      const Cell c = patch[done++];
      for (const Cell side : {Cell{1, 0}, Cell{-1, 0}, Cell{0, 1}, Cell{0, -1}}) take(c + side);
    }
    if (!patch.empty()) visit(patch);
  });
}

}  // namespace wend
