#pragma once

#include <functional>
#include <span>

#include "grid/terrain.hpp"

// Work on a grid a row at a time, in loops that are plain enough to run in vectors.
namespace wend {

/// Gives the values of some cells of a row, from `first` on.
using RowFiller = std::function<void(Cell first, std::span<float> values)>;

/// As `tabulate`.
Grid<float> tabulate_rows(const Frame& frame, const RowFiller& fill);

/// As `tabulate_rows`, with kNoData before each row's first open cell and after its last.
Grid<float> tabulate_open_rows(const Terrain& terrain, const RowFiller& fill);

/// `value(cell)` for each cell, compiled into the loop.
template <class Value>
RowFiller by_cell(Value value) {
  return [value](Cell first, std::span<float> values) {
    for (int x = 0, count = static_cast<int>(values.size()); x < count; ++x)
      values[x] = value(Cell{first.x + x, first.y});
  };
}

/// A row's first open column, and the one after its last; equal if it has none.
std::pair<int, int> open_columns(const Terrain& terrain, int y);

/// The length of `Terrain::gradient`; kNoData on closed ground.
void fill_slopes(const Terrain& terrain, Cell first, std::span<float> slopes);
Grid<float> slopes_of(const Terrain& terrain);

}  // namespace wend
