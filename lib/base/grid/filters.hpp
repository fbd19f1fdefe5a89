#pragma once

#include <cstdint>
#include <functional>

#include "grid/frame.hpp"

namespace wend {

/// A grid of `value(cell)`, computed in parallel.
Grid<float> tabulate(const Frame& frame, const std::function<float(Cell)>& value);

/// A recursive exponential filter, which is close to a Gaussian blur, with zero beyond the edge.
/// Time does not depend on the width.
Grid<float> blur(Grid<float> values, double sigma_cells);

/// The blur of the cells that have values, unbiased by those that have none.
Grid<float> local_mean(const Grid<float>& values, double sigma_cells);

/// The distance in cells to the nearest `wanted` cell, by chamfering: at most 8% too long.
Grid<float> distance_to(const Frame& frame, const std::function<bool(Cell)>& wanted);

/// Visits each 4-connected patch of `member` cells.
void for_each_patch(const Frame& frame, const std::function<bool(Cell)>& member,
                    const std::function<void(const Path&)>& visit);

/// The cells whose centres lie in the polygon, within the frame.
void for_each_cell_in(const Frame& frame, const Polygon& polygon,
                      const std::function<void(Cell)>& visit);

/// The cells that the line passes through, within the frame.
void for_each_cell_on(const Frame& frame, const Line& line, const std::function<void(Cell)>& visit);

/// The cells that stand for the parts of a polygon that slip between cell centres. With the cells
/// of `for_each_cell_in`, they leave no way across it.
void for_each_narrow_cell(const Frame& frame, const Polygon& polygon,
                          const std::function<void(Cell)>& visit);

/// Each cell that the polygon covers, with the exact share of the cell that it covers.
void for_each_share_in(const Frame& frame, const Polygon& polygon,
                       const std::function<void(Cell, double)>& visit);

}  // namespace wend
