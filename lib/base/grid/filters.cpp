#include "grid/filters.hpp"

#include "core/parallel.hpp"
#include "core/scratch.hpp"

namespace wend {

namespace {
constexpr std::ptrdiff_t kLanes = 32;

/// Two sweeps each way of an exponential filter, along `count` lines that lie side by side.
void sweep(float* first, std::ptrdiff_t count, int length, std::ptrdiff_t stride, float keep) {
  constexpr float kAboveSubnormal = 1e-20F;  // Arithmetic on subnormal numbers is very slow.
  for (const bool back : {false, true}) {
    std::vector<float> state(2 * count);
    float* __restrict once = state.data();
    float* __restrict twice = once + count;
    for (int step = 0; step < length; ++step) {
      float* __restrict values = first + (back ? length - 1 - step : step) * stride;
      for (std::ptrdiff_t i = 0; i < count; ++i) {
        once[i] = keep * once[i] + ((1 - keep) * values[i] + kAboveSubnormal);
        values[i] = twice[i] = keep * twice[i] + (1 - keep) * once[i];
      }
    }
  }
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
  const int width = values.width();
  const int height = values.height();
  parallel_rows(static_cast<int>((height + kLanes - 1) / kLanes), [&](int band) {
    std::vector<float> turned(kLanes * width);
    const std::ptrdiff_t rows = std::min(kLanes, height - band * kLanes);
    float* first = values.data() + band * kLanes * width;
    for (std::ptrdiff_t y = 0; y < rows; ++y)
      for (std::ptrdiff_t x = 0; x < width; ++x) turned[x * kLanes + y] = first[y * width + x];
    sweep(turned.data(), kLanes, width, kLanes, keep);
    for (std::ptrdiff_t y = 0; y < rows; ++y)
      for (std::ptrdiff_t x = 0; x < width; ++x) first[y * width + x] = turned[x * kLanes + y];
  });
  // A strip of columns stays in the cache, but each passes through all of a grid's tiles.
  const std::ptrdiff_t columns = std::isinf(tile_room()) ? 256 : 1 + width / thread_count();
  parallel_rows(static_cast<int>((width + columns - 1) / columns), [&](int strip) {
    sweep(values.data() + strip * columns, std::min(columns, width - strip * columns), height,
          width, keep);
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
  const int width = frame.width;
  for (const int way : {1, -1})
    for (int i = 0; i < frame.height; ++i) {
      float* row = away.row(way > 0 ? i : frame.height - 1 - i).data();
      if (i > 0) {
        const float* before = row - std::ptrdiff_t{way} * width;
        for (int x = 0; x < width; ++x) row[x] = std::min(row[x], before[x] + 1);
        for (int x = 1; x < width; ++x) row[x] = std::min(row[x], before[x - 1] + kDiagonal);
        for (int x = 1; x < width; ++x) row[x - 1] = std::min(row[x - 1], before[x] + kDiagonal);
      }
      float last = kFar;
      for (int k = 0, x = way > 0 ? 0 : width - 1; k < width; ++k, x += way)
        row[x] = last = std::min(row[x], last + 1);
    }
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
