#pragma once

#include <functional>

#include "grid/terrain.hpp"

namespace wend {

/// How much of its files a map shows, and how finely.
struct MapView {
  /// Gives the box to show, from the frame of the map's terrain if it has one. May be empty.
  std::function<Box(const Terrain&)> window{};
  int pixels = 0;  ///< Along the longer side; zero for every cell.
};

/// The cells to read for so many pixels of a window, or of all if that is empty. Those of a large
/// grid are some of its own, or blocks of them.
Frame frame_to_draw(const Frame& whole, const Box& window, int pixels);

}  // namespace wend
