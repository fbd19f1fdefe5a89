#include "reach/labels.hpp"

#include "core/parallel.hpp"

namespace wend {

void label_along_paths(const Search& search, float limit, Grid<float>& ids) {
  const Surface& surface = search.surface();
  // Each band follows paths as far as its own edge. Those that leave it are finished afterwards.
  constexpr int kBandRows = 256;
  std::array<Cell, kStencilSlots> steps{};
  for (std::size_t slot = 0; slot < steps.size(); ++slot)
    steps[slot] = surface.stencil().step(slot);
  const Slot* const arrivals = search.arrivals().data();
  const float last = std::min(limit, std::numeric_limits<float>::max());
  const int bands = 1 + ids.height() / kBandRows;
  std::vector<Path> exits(bands);
  const auto for_each_in_band = [&](int band, auto visit) {
    for (Cell c{0, band * kBandRows}; c.y < std::min(ids.height(), (band + 1) * kBandRows); ++c.y)
      for (c.x = 0; c.x < ids.width(); ++c.x) visit(c);
  };
  parallel_for(bands, [&](std::size_t band) {
    std::vector<float*> waiting(kBandRows);
    const auto inside = [&, top = static_cast<int>(band * kBandRows)](Cell c) {
      return static_cast<unsigned>(c.y - top) < kBandRows;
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
}

}  // namespace wend
