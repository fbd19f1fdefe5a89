#pragma once

#include <span>
#include <string>

#include "grid/grid.hpp"

namespace wend {

/// A raster of more cells than this gets overviews. The first is `kFirstOverview` times as coarse,
/// since one of half the size would add a quarter to the file and to its time.
constexpr double kMostCellsWithoutOverviews = 4096.0 * 4096;
constexpr int kFirstOverview = 4;

/// What stands for a block of cells.
enum class Reduction {
  kMean,
  kLargest,  ///< So that thin lines stay whole.
  kSample    ///< For numbers that are no amounts.
};

Reduction reduction_for(const std::string& band);

/// Fills a row of an overview from the `factor` rows of cells from `top` on. Blocks of nodata stay
/// so.
void reduce_rows(const Grid<float>& cells, int top, int factor, Reduction reduction,
                 std::span<float> row);

}  // namespace wend
