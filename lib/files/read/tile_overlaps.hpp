#pragma once

#include "io/raster.hpp"

namespace wend {

// What the tiles of a DEM say of each other.

/// Whether tiles of one resolution overlap by more than an edge, and one has zeros where the other
/// has ground. Those are a collar, however low the ground is.
bool have_collars(const std::vector<Raster>& tiles, const Frame& frame);

/// Says so if two tiles in metres give the same ground heights that are far apart.
void note_steps_between(const std::vector<Raster>& tiles, const Frame& frame);

/// Passes the name of the tiles' vertical datum on to the outputs, and says so if they have
/// several.
void keep_datum(const std::vector<Raster>& tiles);

}  // namespace wend
