// Internal: may change in any release.
#pragma once

#include <algorithm>

#include "grid/filters.hpp"

namespace wend {

/// A wide blur, kept on cells as large as its width allows and interpolated between them.
class Smooth {
 public:
  /// Gives the values of a row's cells from `first` on.
  using Rows = std::function<void(Cell first, std::span<float> values)>;

  /// Zero everywhere.
  Smooth() = default;
  /// The blur of `value`, which is zero beyond the edge.
  static Smooth of(const Frame& frame, double sigma_cells, const std::function<float(Cell)>& value);
  static Smooth of(const Frame& frame, double sigma_cells, const Rows& rows);
  /// The blur of a few cells that have values.
  static Smooth of(const Frame& frame, double sigma_cells,
                   std::span<const std::pair<Cell, float>> values);
  /// The local mean of `value` where it is not NaN.
  static Smooth mean_of(const Frame& frame, double sigma_cells,
                        const std::function<float(Cell)>& value);
  static Smooth mean_of(const Frame& frame, double sigma_cells, const Rows& rows);

  /// The values of so many cells of a row, from `first` on.
  std::vector<float> row(Cell first, std::size_t count) const;
  /// The values of all the frame's cells.
  Grid<float> grid(const Frame& frame) const;

  /// Only within the frame.
  float operator[](Cell c) const {
    if (knots_.empty()) return 0;
    const Between x = between_[c.x];
    const Between y = between_[c.y];
    const float* above = &knots_[Cell{x.knot, y.knot}];
    const float* below = above + knots_.width();
    const float left = above[0] + y.t * (below[0] - above[0]);
    return left + x.t * (above[1] + y.t * (below[1] - above[1]) - left);
  }

 private:
  struct Between {
    int knot;
    float t;  ///< Of the way to the next.
  };
  Smooth(const Frame& frame, double sigma_cells);
  /// Gives each knot the sum of its block's values that are not NaN, and any `weights` their count,
  /// both over the block's cells.
  void gather(const Frame& frame, const Rows& rows, Grid<float>* weights);

  int block_ = 1;
  double sigma_knots_ = 0;
  Grid<float> knots_;             ///< One in the middle of each block, and a margin of one.
  std::vector<Between> between_;  ///< By column or row.
};

}  // namespace wend
