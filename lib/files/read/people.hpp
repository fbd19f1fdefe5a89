#pragma once

#include <string>

#include "grid/people.hpp"

namespace wend {

/// The people of a raster, of census polygons or of any file of places. Those of cells and polygons
/// are shared out by area among the dry cells; the tally says who is left out, and why.
People read_people(const std::string& source, const Terrain& terrain);

/// As `read_people`, for a raster. `resolution_m` becomes the size of its cells.
People read_people_raster(const std::string& source, const Terrain& terrain, double snap_m,
                          double* resolution_m = nullptr);

}  // namespace wend
