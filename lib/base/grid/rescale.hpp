// Internal: may change in any release.
#pragma once

#include "grid/terrain.hpp"

namespace wend {

/// The terrain with each cell cut into `parts` by `parts`. Heights and settlement are
/// interpolated. The other layers keep their cell's value, so every barrier stays as it was.
Terrain split_cells(const Terrain& terrain, int parts);

/// The terrain on blocks of `factor` by `factor` cells. A block is closed or wet if any of its
/// cells is. Its vegetation is their mean, or the `densest`.
Terrain merge_cells(const Terrain& terrain, int factor, bool densest = false);

/// The cells that meet a box, which must overlap the terrain.
Terrain cells_within(const Terrain& terrain, const Box& box);

}  // namespace wend
