// Internal: may change in any release.
#pragma once

#include <string>

#include "prepare/ways.hpp"

namespace wend {

// As `add_friction` and `add_barriers`, but they leave roads and walls to be laid together.

void read_friction(Terrain& terrain, const std::string& source, Ways& ways);
void read_barriers(Terrain& terrain, const std::string& source, Ways& ways);

/// A raster of friction on the frame. It is infinite on closed ground, and kNoData where the file
/// has no value.
Grid<float> read_friction_raster(const std::string& source, const Frame& frame);

}  // namespace wend
