#pragma once

#include <string>

#include "grid/terrain.hpp"

namespace wend {

/// The point in a CRS that is typed as LON,LAT, or with `in_that_crs` as X,Y.
Point to_point(const std::string& text, const std::string& crs, bool in_that_crs);

/// The X and Y of a DEM in feet are its own, unless they fit only the metric grid made from it.
Point to_point(const std::string& text, const Terrain& terrain, bool xy);

/// "XMIN,YMIN,XMAX,YMAX" in the terrain's CRS, or in its survey's if it then meets the terrain.
Box to_window(const std::string& text, const Terrain& terrain);

/// "W,S,E,N". A west edge beyond the east one crosses the antimeridian, and the box then runs on
/// past 180.
Box to_degrees(const std::string& text);

}  // namespace wend
