#include "map/view.hpp"

#include <bit>

#include "io/overviews.hpp"
#include "read/terrain.hpp"

namespace wend {

Frame frame_to_draw(const Frame& whole, const Box& window, int pixels) {
  constexpr double kMostStretch = 4.0 / 3;  // Pixels for a cell, which the shading hides.
  constexpr double kMarginShare = 0.02;
  if (whole.cells() <= kCellsReadWhole || pixels == 0) return whole;
  const Box shown = window.empty() || window.overlap(whole.box()).empty() ? whole.box() : window;
  const double side_m = std::max(shown.width(), shown.height());
  Frame part = whole.part_within(shown.grown(kMarginShare * side_m + 2 * whole.cell_size));
  const int factor = static_cast<int>(std::bit_floor(static_cast<unsigned>(std::min(
      kMostStretch * side_m / whole.cell_size / pixels, std::min(part.width, part.height) / 2.0))));
  if (factor < kFirstOverview || part.cells() <= kCellsReadWhole) return part;
  // The blocks are those of the overviews.
  const Cell corner = whole.corner_of(part);
  const Cell before{corner.x % factor, corner.y % factor};
  part = whole.part(corner - before, corner + Cell{part.width - 1, part.height - 1});
  return {part.width / factor, part.height / factor, part.top_left, factor * part.cell_size,
          part.crs};
}

}  // namespace wend
