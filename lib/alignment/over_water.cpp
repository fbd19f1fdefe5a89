#include "alignment/over_water.hpp"

#include <algorithm>

#include "grid/filters.hpp"

namespace wend {

namespace {

/// For each point, a number for the patch of dry ground that is nearest to it.
std::vector<int> banks_of(const Terrain& terrain, const Line& points) {
  const double cell = terrain.frame.cell_size;
  const Box box = bounds(points).grown(2 * cell);
  const Cell corner = terrain.frame.cell_at({box.low.x, box.high.y});
  const Cell size = terrain.frame.cell_at({box.high.x, box.low.y}) - corner + Cell{1, 1};
  const Frame window{size.x, size.y, terrain.frame.centre(corner) + Point{-cell, cell} * 0.5, cell};
  Grid<int> patches = window.grid(0);
  int count = 0;
  for_each_patch(
      window, [&](Cell c) { return terrain.dry(corner + c); },
      [&](const Path& patch) {
        ++count;
        for (const Cell c : patch) patches[c] = count;
      });
  std::vector<int> banks;
  for (const Point p : points) {
    const auto dry = terrain.nearest_dry(p, 2 * cell);
    banks.push_back(dry ? patches.get(window.cell_at(*dry), 0) : 0);
  }
  return banks;
}

}  // namespace

std::vector<bool> over_water(const Terrain& terrain, const Line& points, double ford_m) {
  std::vector<bool> wet;
  std::vector<bool> narrow;
  for (const Point p : points) {
    const Cell c = terrain.frame.cell_at(p);
    const bool deep = terrain.water_depth.get(c, 0) > ford_m;
    narrow.push_back(deep && wide_depth(terrain, c) == 0);
    wet.push_back(deep && !narrow.back());
  }
  const auto count = std::ssize(points);
  for (std::ptrdiff_t first = 0, end = 0; first < count; first = end + 1) {
    for (end = first; end < count && narrow[end];) ++end;
    if (end == first) continue;
    const std::ptrdiff_t from = std::max<std::ptrdiff_t>(0, first - 1);
    const std::vector<int> banks =
        banks_of(terrain, Line(points.begin() + from, points.begin() + std::min(count, end + 1)));
    // The road keeps to each bank for as long as it comes back to it.
    for (auto leaves = banks.begin();; ++leaves) {
      leaves = std::find(banks.rbegin(), banks.rend(), *leaves).base() - 1;
      if (leaves + 1 == banks.end()) break;
      const std::ptrdiff_t i = from + (leaves - banks.begin());
      wet[narrow[i] ? i : i + 1] = true;
    }
  }
  return wet;
}

}  // namespace wend
