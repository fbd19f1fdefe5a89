// Internal: may change in any release.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "grid/grid.hpp"

namespace wend {

/// A raster of which few cells are ever set. It takes memory only for the tiles around those.
template <class T>
class SparseGrid {
 public:
  SparseGrid(int width, int height, T blank)
      : places_((width + kSide - 1) / kSide, (height + kSide - 1) / kSide, 0), tiles_(1) {
    tiles_[0].fill(blank);
  }

  /// Blank where nothing was set, and beyond the edge.
  T operator[](Cell c) const { return tiles_[places_.get(tile_of(c), 0)][within(c)]; }

  /// Visits the cells of a row from `first` up to the column `end`, but none of a blank tile.
  template <class Visit>
  void for_each_near_set(Cell first, int end, Visit visit) const {
    for (Cell c = first; c.x < end;) {
      const int place = places_[tile_of(c)];
      const int stop = std::min(end, (c.x | (kSide - 1)) + 1);
      for (; place != 0 && c.x < stop; ++c.x) visit(c, tiles_[place][within(c)]);
      c.x = stop;
    }
  }

  T& at(Cell c) {
    int& place = places_[tile_of(c)];
    if (place == 0) {
      place = static_cast<int>(tiles_.size());
      tiles_.push_back(tiles_[0]);
    }
    return tiles_[place][within(c)];
  }

 private:
  static constexpr int kBits = 3;
  static constexpr int kSide = 1 << kBits;
  static Cell tile_of(Cell c) { return {c.x >> kBits, c.y >> kBits}; }
  static int within(Cell c) { return (c.y & (kSide - 1)) * kSide + (c.x & (kSide - 1)); }

  Grid<int> places_;
  std::vector<std::array<T, std::size_t{kSide} * kSide>> tiles_;  ///< The first stays blank.
};

}  // namespace wend
