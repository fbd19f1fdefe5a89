#pragma once

#include "read/locations.hpp"

namespace wend {

/// A POINT: `LON,LAT`, or with `in_terrain_crs` its X,Y. It must be on an open cell; the error
/// names `parameter` and says what is there instead.
Point read_point(const std::string& parameter, const std::string& text, const Terrain& terrain,
                 bool in_terrain_crs);

/// Each text is a POINT, or a file of points, lines or polygons. Features off the terrain are left
/// out with a note; it is an error if all are.
std::vector<Location> read_locations(const std::string& parameter,
                                     const std::vector<std::string>& texts, const Terrain& terrain,
                                     bool in_terrain_crs);

}  // namespace wend
