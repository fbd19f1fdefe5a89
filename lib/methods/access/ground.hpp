#pragma once

#include <span>
#include <vector>

#include "cost/models.hpp"
#include "cost/pace.hpp"
#include "grid/terrain.hpp"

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

/// How fast each cell is crossed.
struct Ground {
  Frame frame;
  Grid<float> heights;
  Grid<float> paces;  ///< See `pace_of`.

  bool open(Cell c) const { return !std::isnan(paces.get(c, kNoData)); }
};

/// `paces` are those of the cover. They are closed where the terrain is, and on water too deep to
/// wade, and slowed by its friction. The terrain is left empty.
Ground ground_of(Terrain&& terrain, Grid<float> paces, double wading_depth_m);

/// Where a way lies. It opens the closed cells that it crosses, but keeps to its own bank of those
/// that it only runs beside.
std::vector<WayCell> cells_of(const Ground& ground, const Way& way);

/// Lays ways over the cover. Where two share a cell, the faster counts.
void lay(Ground& ground, std::span<const Way> ways);

/// For a search, in minutes. `more_riders` says that ways which are cycled may be laid later.
CostField cost_of(Ground ground, bool more_riders = false);

}  // namespace wend
