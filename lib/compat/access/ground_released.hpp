#pragma once

#include "access/ground.hpp"

namespace wend {

/// A road, path or ferry.
struct Way {
  Line line;
  Speed speed;
  bool spans = false;  ///< A bridge, tunnel or ferry, which passes over or under all in its way.
  bool all_season = false;
};

/// A cell of a way.
struct WayCell {
  Cell cell;
  float height;
  float pace;
};

/// Where a way lies. It opens the closed cells that it crosses, but keeps to its own bank of those
/// that it only runs beside.
std::vector<WayCell> cells_of(const Ground& ground, const Way& way);

/// Lays ways over the cover. Where two share a cell, the faster counts.
void lay(Ground& ground, std::span<const Way> ways);

}  // namespace wend
