#pragma once

#include <string>

#include "grid/terrain.hpp"

namespace wend {

/// The point in a CRS that is typed as LON,LAT, or with `in_that_crs` as X,Y.
Point to_point(const std::string& text, const std::string& crs, bool in_that_crs);

/// The X and Y of a DEM in feet are its own, unless they fit only the metric grid made from it.
Point to_point(const std::string& text, const Terrain& terrain, bool xy);

}  // namespace wend
