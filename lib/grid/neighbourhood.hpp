#pragma once

#include <string>

#include "grid/grid.hpp"

namespace wend {

/// A cell that a step passes over.
struct Crossing {
  Cell offset;
  float share;  ///< Of the step's length.
};

/// The cells that the straight from the origin's centre to `offset` crosses, in order, both ends
/// included. Touching a corner does not count.
std::vector<Crossing> crossings(Cell offset);

/// Every cell that a path of long steps crosses, each beside the one before.
Path fill_in(const Path& path);

/// The offsets that one step may take.
struct Neighbourhood {
  static constexpr int kLargestRadius = 7;

  int radius = 0;
  std::vector<Cell> offsets;
  bool open_corners = false;  ///< A step may pass between two blocked cells that touch at a corner.

  /// Galin's mask: the coprime offsets in [-k, k]^2.
  static Neighbourhood mask(int k);
  /// Real's disc: every offset within the radius.
  static Neighbourhood disc(int radius);
  /// A mask by its size (8, 16, 32, 48, 80, 96), "disc" for radius 5, or "disc1" to "disc7".
  static Neighbourhood named(const std::string& name);
};

}  // namespace wend
