#include "prepare/centres.hpp"

#include <fmt/format.h>

#include <map>

#include "geometry/segment_index.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {
Lines peaks(const Terrain& terrain, const Grid<float>& people, double spacing_cells) {
  const Grid<float> density = blur(people, spacing_cells / 5);
  double total = 0;
  double ground = 0;
  std::optional<Cell> densest;
  density.for_each_cell([&](Cell c) {
    total += people[c];
    if (!terrain.dry(c)) return;
    ++ground;
    if (!densest || std::pair(-density[c], c) < std::pair(-density[*densest], *densest))
      densest = c;
  });
  constexpr double kStandsOut = 1.2;  // Times the mean density.
  LargeVector<std::pair<float, Cell>> tops;
  density.for_each_cell([&](Cell c) {
    if (!terrain.dry(c) || (c != densest && density[c] < kStandsOut * total / ground)) return;
    bool top = true;
    for_each_offset(
        1, [&](Cell o) { top = top && (!terrain.dry(c + o) || density[c + o] <= density[c]); });
    if (top) tops.emplace_back(-density[c], c);
  });
  std::sort(tops.begin(), tops.end());
  // By squares as wide as the spacing, so that no grid is visited out of order.
  const int side = 1 + static_cast<int>(spacing_cells);
  std::multimap<Cell, Cell> taken;
  Lines centres;
  for (const auto& top : tops) {
    const Cell c = top.second;
    const Cell square{c.x / side, c.y / side};
    bool is_free = true;
    for_each_offset(1, [&](Cell o) {
      for (auto [at, end] = taken.equal_range(square + o); is_free && at != end; ++at)
        is_free = std::hypot(at->second.x - c.x, at->second.y - c.y) >= spacing_cells;
    });
    if (!is_free) continue;
    centres.push_back({terrain.frame.centre(c)});
    taken.emplace(square, c);
  }
  return centres;
}
}  // namespace

std::vector<Town> centres_of(const Terrain& terrain, const Grid<float>& people, double spacing_m) {
  std::vector<Town> towns;
  const Lines centres = peaks(terrain, people,
                              std::min<double>(spacing_m / terrain.frame.cell_size,
                                               terrain.frame.width + terrain.frame.height));
  for (const Line& centre : centres)
    towns.push_back({fmt::format("Centre {}", towns.size() + 1), centre.front()});
  const SegmentIndex index(centres, spacing_m);
  people.for_each_cell([&](Cell c) {
    if (people[c] > 0)
      towns[index.nearest(terrain.frame.centre(c))->segment->line].population += people[c];
  });
  std::erase_if(towns, [](const Town& town) { return town.population == 0; });
  return towns;
}

}  // namespace wend
