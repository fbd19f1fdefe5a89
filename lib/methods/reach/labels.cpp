#include "reach/labels.hpp"

#include "core/parallel.hpp"
#include "core/scratch.hpp"

namespace wend {

void label_along_paths(const Search& search, float limit, Grid<float>& ids) {
  const Surface& surface = search.surface();
  // Each band follows paths as far as its own edge. Those that leave it are finished afterwards.
  constexpr double kCellBytes = 2 * sizeof(float) + sizeof(Slot);
  const int band_rows =
      std::max(surface.stencil().radius, rows_that_fit(256, kCellBytes * ids.width()));
  std::array<Cell, kStencilSlots> steps{};
  for (std::size_t slot = 0; slot < steps.size(); ++slot)
    steps[slot] = surface.stencil().step(slot);
  const Slot* const arrivals = search.arrivals().data();
  const float last = std::min(limit, std::numeric_limits<float>::max());
  const int bands = 1 + ids.height() / band_rows;
  std::vector<Path> exits(bands);
  const auto for_each_in_band = [&](int band, auto visit) {
    for (Cell c{0, band * band_rows}; c.y < std::min(ids.height(), (band + 1) * band_rows); ++c.y)
      for (c.x = 0; c.x < ids.width(); ++c.x) visit(c);
  };
  parallel_for(bands, [&](std::size_t band) {
    std::vector<float*> waiting(band_rows);
    const auto inside = [&, top = static_cast<int>(band * band_rows)](Cell c) {
      return c.y >= top && c.y < top + band_rows;
    };
    for_each_in_band(static_cast<int>(band), [&](Cell c) {
      if (!std::isnan(ids[c]) || !(search.cost(c) <= last)) return;
      std::size_t count = 0;
      for (; inside(c) && std::isnan(ids[c]); c = c - steps[arrivals[surface.index(c)]]) {
        if (count == waiting.size()) waiting.resize(2 * count);
        waiting[count++] = &ids[c];
      }
      if (!inside(c)) exits[band].push_back(c);
      // A negative number stands for an exit, until its source is known.
      const float id = inside(c) ? ids[c] : -static_cast<float>(exits[band].size());
      while (count > 0) *waiting[--count] = id;
    });
  });
  // The exits are followed in these lists, so that the grid is passed only once more.
  std::vector<std::vector<float>> labels_at(bands);
  parallel_for(bands, [&](std::size_t band) {
    for (const Cell c : exits[band]) labels_at[band].push_back(ids[c]);
  });
  std::vector<std::vector<float>> sources_of(bands);
  parallel_for(bands, [&](std::size_t first) {
    for (std::size_t start = 0; start < exits[first].size(); ++start) {
      std::pair at(first, start);
      while (labels_at[at.first][at.second] < 0)
        at = {exits[at.first][at.second].y / band_rows,
              static_cast<std::size_t>(-labels_at[at.first][at.second]) - 1};
      sources_of[first].push_back(labels_at[at.first][at.second]);
    }
  });
  parallel_for(bands, [&](std::size_t band) {
    for_each_in_band(static_cast<int>(band), [&](Cell c) {
      if (ids[c] < 0) ids[c] = sources_of[band][static_cast<std::size_t>(-ids[c]) - 1];
    });
  });
}

}  // namespace wend
