#include "prepare/centres.hpp"

#include <fmt/format.h>

#include "geometry/segment_index.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {
Lines peaks(const Terrain& terrain, const Grid<float>& people, double spacing_cells) {
  const Grid<float> density = blur(people, spacing_cells / 5);
  Path tops;
  double total = 0;
  double ground = 0;
  density.for_each_cell([&](Cell c) {
    total += people[c];
    ground += terrain.dry(c) ? 1 : 0;
    bool top = terrain.dry(c);
    for_each_offset(
        1, [&](Cell o) { top = top && (!terrain.dry(c + o) || density[c + o] <= density[c]); });
    if (top) tops.push_back(c);
  });
  std::ranges::sort(tops, {}, [&](Cell c) { return std::pair(-density[c], c); });
  auto taken = terrain.frame.grid<std::uint8_t>(0);
  Lines centres;
  for (const Cell c : tops) {
    constexpr double kStandsOut = 1.2;  // Times the mean density.
    if (!centres.empty() && density[c] < kStandsOut * total / ground) break;
    if (taken[c] != 0) continue;
    centres.push_back({terrain.frame.centre(c)});
    for_each_offset(static_cast<int>(spacing_cells), [&](Cell o) {
      if (std::hypot(o.x, o.y) < spacing_cells && taken.contains(c + o)) taken[c + o] = 1;
    });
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
