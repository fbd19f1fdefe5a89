#include "reach/reach.hpp"

#include <numbers>

namespace wend {

Reach::Reach(const Surface& surface, std::span<const Path> sources, float limit, Search::Keep keep)
    : search_(surface, keep), limit_(limit) {
  for (const Path& source : sources)
    for (const Cell cell : source) search_.add_source(cell);
  search_.flood(limit);
}

float Reach::direction(Cell c) const {
  if (std::isnan(cost(c))) return kNoData;
  const Cell step =
      search_.surface().stencil().step(search_.arrivals()[search_.surface().index(c)]);
  if (step == Cell{}) return kNoData;
  return static_cast<float>(
      std::fmod(std::atan2(-step.x, step.y) * 180 / std::numbers::pi + 360, 360));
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
  Path waiting;
  ids.for_each_cell([&](Cell c) {
    if (std::isnan(cost(c))) return;
    for (waiting.clear(); std::isnan(ids[c]);
         c = c - surface.stencil().step(search_.arrivals()[surface.index(c)]))
      waiting.push_back(c);
    for (const Cell cell : waiting) ids[cell] = ids[c];
  });
  return ids;
}

}  // namespace wend
