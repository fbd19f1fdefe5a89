#include "prepare/voids.hpp"

#include <algorithm>

#include "grid/patches.hpp"

namespace wend {

namespace {
constexpr std::array<Cell, 4> kSides{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};

bool at_edge(const Grid<float>& grid, Cell c) {
  return !grid.contains(c + Cell{1, 1}) || !grid.contains(c - Cell{1, 1});
}

/// Laplace's equation, by over-relaxation.
void interpolate(Grid<float>& heights, const Path& hole, float start) {
  for (const Cell c : hole) heights[c] = start;
  const double across = std::sqrt(hole.size());
  const auto push = static_cast<float>(2 / (1 + 3 / (across + 2)));
  float change = 1;
  for (int round = 0; change > 1e-3F && round < 50 + 6 * across; ++round) {
    change = 0;
    for (const Cell c : hole) {
      float mean = 0;
      for (const Cell side : kSides) mean += heights[c + side] / 4;
      change = std::max(change, std::abs(mean - heights[c]));
      heights[c] += push * (mean - heights[c]);
    }
  }
}
}  // namespace

std::size_t fill_voids(Terrain& terrain, double largest_m2) {
  constexpr float kShoreM = 2;
  Grid<float>& heights = terrain.elevation;
  const double cell_m2 = terrain.frame.cell_size * terrain.frame.cell_size;
  std::size_t filled = 0;
  for_each_small_patch(
      terrain.frame, largest_m2 / cell_m2, [&](Cell c) { return std::isnan(heights[c]); },
      [&](const Path& hole) {
        std::vector<float> rim;
        for (const Cell c : hole) {
          if (at_edge(heights, c)) return;
          for (const Cell side : kSides)
            if (terrain.open(c + side)) rim.push_back(heights[c + side]);
        }
        std::sort(rim.begin(), rim.end());
        const float median = rim[rim.size() / 2];
        constexpr std::size_t kSpeck = 25;
        if (hole.size() > kSpeck && std::abs(median) <= kShoreM) return;
        interpolate(heights, hole, median);
        filled += hole.size();
      });
  return filled;
}

void remove_sea(Terrain& terrain, double level_m) {
  Grid<float>& heights = terrain.elevation;
  const auto flood = [&](Cell c) {
    return heights[c] <= level_m && std::isnan(heights[c] = kNoData);
  };
  heights.for_each_cell([&](Cell c) {
    if (at_edge(heights, c)) flood(c);
  });
  spread_by_rows(terrain.frame,
                 [&](Cell from, Cell to) { return std::isnan(heights[from]) && flood(to); });
}

std::size_t fill_seams(Grid<float>& heights, int widest, const std::function<bool(Cell)>& seam) {
  constexpr float kInlandM = 30;
  std::size_t wide = 0;
  // Twice, for where two seams meet.
  for (const bool last : {false, true})
    for (const bool down : {false, true})
      for_each_gap(heights, down, [&](Cell before, int length) {
        const auto along = [&](int i) { return before + (down ? Cell{0, i} : Cell{i, 0}); };
        if (!seam(along((length + 1) / 2)) || !seam(along(1)) || !seam(along(length))) return;
        const float from = heights[before];
        const float to = heights[along(length + 1)];
        for (int i = 1; i <= length && length <= widest; ++i)
          heights[along(i)] =
              std::lerp(from, to, static_cast<float>(i) / static_cast<float>(length + 1));
        wide += last && length > widest && std::min(from, to) > kInlandM ? 1 : 0;
      });
  return wide;
}

}  // namespace wend
