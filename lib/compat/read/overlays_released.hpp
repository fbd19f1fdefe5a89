#pragma once

#include "read/overlays.hpp"

namespace wend {

/// Polygons become water that deepens away from the shore, lines become rivers, and a raster is the
/// depth in metres.
void add_water(Terrain& terrain, const std::string& source);

/// From a raster, or from features with a `friction` field; 1 wherever the file has no value.
void add_friction(Terrain& terrain, const std::string& source);

/// Closes every cell that a line or polygon touches, or where a raster is above zero.
void add_barriers(Terrain& terrain, const std::string& source);

}  // namespace wend
