#include "prepare/voids.hpp"

#include "grid/filters.hpp"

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
  for_each_patch(
      terrain.frame, [&](Cell c) { return !terrain.open(c); },
      [&](const Path& hole) {
        if (static_cast<double>(hole.size()) * cell_m2 > largest_m2) return;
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
  for_each_patch(
      terrain.frame, [&](Cell c) { return !(heights[c] > level_m); },
      [&](const Path& patch) {
        if (std::ranges::none_of(patch,
                                 [&](Cell c) { return at_edge(heights, c) || !terrain.open(c); }))
          return;
        for (const Cell c : patch) heights[c] = kNoData;
      });
}

std::size_t fill_seams(Grid<float>& heights, int widest, const std::function<bool(Cell)>& seam) {
  constexpr float kInlandM = 30;
  std::size_t wide = 0;
  const auto mend = [&](Cell c, Cell step, bool last) {
    std::optional<Cell> ground;
    for (int run = 0; heights.contains(c); c = c + step) {
      if (std::isnan(heights[c])) {
        ++run;
        continue;
      }
      const auto along = [&](int i) { return *ground + Cell{step.x * i, step.y * i}; };
      if (run > 0 && ground && seam(along((run + 1) / 2)) && seam(along(1)) && seam(along(run))) {
        for (int i = 1; i <= run && run <= widest; ++i)
          heights[along(i)] = std::lerp(heights[*ground], heights[c],
                                        static_cast<float>(i) / static_cast<float>(run + 1));
        wide += last && run > widest && std::min(heights[*ground], heights[c]) > kInlandM ? 1 : 0;
      }
      ground = c;
      run = 0;
    }
  };
  // Twice, for where two seams meet.
  for (const bool last : {false, true}) {
    for (int y = 0; y < heights.height(); ++y) mend({0, y}, {1, 0}, last);
    for (int x = 0; x < heights.width(); ++x) mend({x, 0}, {0, 1}, last);
  }
  return wide;
}

}  // namespace wend
