#pragma once

#include <algorithm>
#include <cmath>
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

/// For each of some cells of a row, the weighted mean of `term(own, other)` over the cells at the
/// `offsets` for which that is a number. It is zero if there are none, and NaN where `own` is.
template <class Weight, class Term>
void fill_focal_means(const Grid<float>& values, Cell first, std::span<float> means,
                      std::span<const Cell> offsets, Weight weight_of, Term term) {
  const int count = static_cast<int>(means.size());
  const float* own = &values[first];
  std::vector<float> weights(count);
  std::ranges::fill(means, 0);
  for (const Cell o : offsets) {
    if (!values.contains({0, first.y + o.y})) continue;
    const float* others = values.row(first.y + o.y).data();
    const int shift = first.x + o.x;
    const float weight = weight_of(o);
    for (int x = std::max(0, -shift), end = std::min(count, values.width() - shift); x < end; ++x) {
      const float value = term(own[x], others[x + shift]);
      means[x] += std::isnan(value) ? 0 : weight * value;
      weights[x] += std::isnan(value) ? 0 : weight;
    }
  }
  for (int x = 0; x < count; ++x)
    means[x] = std::isnan(own[x]) ? kNoData : weights[x] > 0 ? means[x] / weights[x] : 0;
}

/// A row's first open column, and the one after its last; equal if it has none.
std::pair<int, int> open_columns(const Terrain& terrain, int y);

/// The length of `Terrain::gradient`; kNoData on closed ground.
void fill_slopes(const Terrain& terrain, Cell first, std::span<float> slopes);
Grid<float> slopes_of(const Terrain& terrain);

}  // namespace wend
