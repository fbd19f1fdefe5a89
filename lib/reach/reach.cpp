#include "reach/reach.hpp"

#include <numbers>

#include "core/parallel.hpp"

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
  // Each band follows paths as far as its own edge. Those that leave it are finished afterwards.
  constexpr int kBandRows = 256;
  const auto before = [&](Cell c) {
    return c - surface.stencil().step(search_.arrivals()[surface.index(c)]);
  };
  const int bands = 1 + ids.height() / kBandRows;
  std::vector<Path> exits(bands);
  const auto for_each_in_band = [&](int band, auto visit) {
    for (Cell c{0, band * kBandRows}; c.y < std::min(ids.height(), (band + 1) * kBandRows); ++c.y)
      for (c.x = 0; c.x < ids.width(); ++c.x) visit(c);
  };
  parallel_for(bands, [&](std::size_t band) {
    Path waiting;
    for_each_in_band(static_cast<int>(band), [&](Cell c) {
      if (!std::isnan(ids[c]) || !(search_.cost(c) <= limit_ && search_.cost(c) < kUnreached))
        return;
      const auto inside = [&](Cell at) { return at.y / kBandRows == static_cast<int>(band); };
      for (waiting.clear(); inside(c) && std::isnan(ids[c]); c = before(c)) waiting.push_back(c);
      if (!inside(c)) exits[band].push_back(c);
      // A negative number stands for an exit, until its source is known.
      const float id = inside(c) ? ids[c] : -static_cast<float>(exits[band].size());
      for (const Cell cell : waiting) ids[cell] = id;
    });
  });
  std::vector<std::vector<float>> sources_of(bands);
  parallel_for(bands, [&](std::size_t band) {
    for (Cell c : exits[band]) {
      while (ids[c] < 0) c = exits[c.y / kBandRows][static_cast<std::size_t>(-ids[c]) - 1];
      sources_of[band].push_back(ids[c]);
    }
  });
  parallel_for(bands, [&](std::size_t band) {
    for_each_in_band(static_cast<int>(band), [&](Cell c) {
      if (ids[c] < 0) ids[c] = sources_of[band][static_cast<std::size_t>(-ids[c]) - 1];
    });
  });
  return ids;
}

}  // namespace wend
