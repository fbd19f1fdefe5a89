#include "reach/reach.hpp"

#include <numbers>

#include "core/parallel.hpp"
#include "reach/labels.hpp"

namespace wend {

Reach::Reach(const Surface& surface, std::span<const Path> sources, float limit, Search::Keep keep)
    : Reach(surface, sources, limit, keep, Team()) {}

Reach::Reach(const Surface& surface, std::span<const Path> sources, float limit, Search::Keep keep,
             const Team& team)
    : search_(surface, keep), limit_(limit) {
  for (const Path& source : sources)
    for (const Cell cell : source) search_.add_source(cell);
  search_.flood(limit, team);
}

float Reach::direction(Cell c) const {
  if (std::isnan(cost(c))) return kNoData;
  const Cell step =
      search_.surface().stencil().step(search_.arrivals()[search_.surface().index(c)]);
  constexpr int kFarthest = kRowSlots / 2;
  static const Grid<float> bearings = [] {
    Grid<float> all(2 * kFarthest + 1, 2 * kFarthest + 1, kNoData);
    for_each_offset(kFarthest, [&](Cell o) {
      if (o != Cell{})
        all[o + Cell{kFarthest, kFarthest}] = static_cast<float>(
            std::fmod(std::atan2(-o.x, o.y) * 180 / std::numbers::pi + 360, 360));
    });
    return all;
  }();
  return bearings[step + Cell{kFarthest, kFarthest}];
}

Path Reach::path(Cell c) const {
  if (std::isnan(cost(c))) return {};
  Path cells = search_.path_to(c);
  if (search_.surface().direction() == Direction::kTowards)
    std::reverse(cells.begin(), cells.end());
  return cells;
}

Grid<float> Reach::nearest(std::span<const Path> sources) const {
  const Surface& surface = search_.surface();
  Grid<float> ids(surface.width(), surface.height(), kNoData);
  for (std::size_t i = sources.size(); i > 0; --i)
    for (const Cell cell : sources[i - 1])
      if (search_.reached(cell)) ids[cell] = static_cast<float>(i);
  label_along_paths(search_, limit_, ids);
  return ids;
}

}  // namespace wend
