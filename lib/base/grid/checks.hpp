#pragma once

#include "core/preconditions.hpp"
#include "grid/terrain.hpp"

namespace wend {

template <class T>
void require_on_frame(const Grid<T>& grid, const Frame& frame) {
  require(frame.width > 0 && frame.height > 0 && frame.cell_size > 0, "the frame has no cells");
  require(grid.width() == frame.width && grid.height() == frame.height,
          "a grid has another size than its frame");
}

/// Throws unless the elevation, and each other layer that there is, has the frame's size.
inline void require_whole(const Terrain& terrain) {
  require_on_frame(terrain.elevation, terrain.frame);
  for (const Grid<float>* layer :
       {&terrain.water_depth, &terrain.river, &terrain.vegetation, &terrain.friction,
        &terrain.crossing, &terrain.settlement, &terrain.river_width, &terrain.river_place})
    if (!layer->empty()) require_on_frame(*layer, terrain.frame);
}

}  // namespace wend
