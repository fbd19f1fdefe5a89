#pragma once

#include <span>
#include <vector>

#include "cost/models.hpp"
#include "cost/pace.hpp"
#include "grid/terrain.hpp"

namespace wend {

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

/// For a search, in minutes. `more_riders` says that ways which are cycled may be laid later.
CostField cost_of(Ground ground, bool more_riders = false);

}  // namespace wend
