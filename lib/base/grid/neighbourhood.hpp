#pragma once

#include <algorithm>
#include <cstdlib>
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

/// Visits the `crossings` of a step, without a list.
template <class Visit>
void for_each_crossing(Cell offset, Visit visit) {
  // Progress is counted in whole ticks, so that a corner is met exactly.
  const int across = std::max(1, std::abs(offset.x));
  const int down = std::max(1, std::abs(offset.y));
  const int end = 2 * across * down;
  Cell at;
  for (int tick = 0; tick < end;) {
    const int leave_x = offset.x == 0 ? end : (2 * std::abs(at.x) + 1) * down;
    const int leave_y = offset.y == 0 ? end : (2 * std::abs(at.y) + 1) * across;
    const int leave = std::min({leave_x, leave_y, end});
    visit(at, static_cast<float>(leave - tick) / static_cast<float>(end));
    if (leave == leave_x) at.x += offset.x < 0 ? -1 : 1;
    if (leave == leave_y) at.y += offset.y < 0 ? -1 : 1;
    tick = leave;
  }
}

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
