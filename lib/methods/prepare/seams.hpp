#pragma once

#include "grid/grid.hpp"

namespace wend {

/// Fills the long, straight strips of nodata that are at most `widest` cells across, as merging
/// tiles leaves them, and returns how many cells that was. A river or a strait winds, and stays.
std::size_t fill_straight_seams(Grid<float>& heights, int widest);

}  // namespace wend
