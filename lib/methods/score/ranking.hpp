// Internal: may change in any release.
#pragma once

#include <cstdint>

#include "grid/frame.hpp"

namespace wend {

/// How well a raster's values put the cells that hold a way above those that do not.
struct Ranking {
  double auc = 0.5;  ///< The chance that a cell with a way is the higher; a tie counts half.
  double lift = 1;   ///< How many times likelier a way is in the highest 5% than anywhere.
  std::size_t cells = 0;
  std::size_t way_cells = 0;
};

/// 1 in each cell that a line passes through.
Grid<std::uint8_t> cells_under(const Frame& frame, const Lines& lines);

/// Cells without a value are left out.
Ranking rank_cells(const Grid<float>& values, const Grid<std::uint8_t>& ways);

}  // namespace wend
