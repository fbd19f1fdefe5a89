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

/// Calls `visit(x, other)` for each of `count` cells of a row, counted from `first`, with the value
/// at an offset from it. It leaves out those whose offset leads off the grid.
template <class Visit>
void for_each_at_offset(const Grid<float>& values, Cell first, std::size_t count, Cell offset,
                        Visit visit) {
  if (!values.contains({0, first.y + offset.y})) return;
  const float* others = values.row(first.y + offset.y).data();
  const int shift = first.x + offset.x;
  const int end = std::min(static_cast<int>(count), values.width() - shift);
  for (int x = std::max(0, -shift); x < end; ++x) visit(x, others[x + shift]);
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
  for (const Cell o : offsets)
    for_each_at_offset(values, first, count, o, [&, weight = weight_of(o)](int x, float other) {
      const float value = term(own[x], other);
      means[x] += std::isnan(value) ? 0 : weight * value;
      weights[x] += std::isnan(value) ? 0 : weight;
    });
  for (int x = 0; x < count; ++x)
    means[x] = std::isnan(own[x]) ? kNoData : weights[x] > 0 ? means[x] / weights[x] : 0;
}

/// A row's first open column, and the one after its last; equal if it has none.
std::pair<int, int> open_columns(const Terrain& terrain, int y);

/// The length of `Terrain::gradient`; kNoData on closed ground.
void fill_slopes(const Terrain& terrain, Cell first, std::span<float> slopes);
Grid<float> slopes_of(const Terrain& terrain);

}  // namespace wend
