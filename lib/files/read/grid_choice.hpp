#pragma once

#include "io/raster.hpp"

namespace wend {

struct GridOptions {
  double cell_size_m = 0;  ///< Zero keeps the resolution of the finest raster.
  std::string crs;         ///< Empty chooses one.
  std::string source_crs;  ///< Of rasters that have none.
};

/// Opens elevation rasters, coarsest first, each with a CRS and a place.
std::vector<Raster> open_tiles(const std::vector<std::string>& paths, const GridOptions& options);

/// The longitudes and latitudes that the tiles cover; the east edge may be past 180.
Box degrees_of(const std::vector<Raster>& tiles);

/// The tiles' own grid if it is metric and true to scale and no other is asked for. Otherwise a new
/// grid over them, or over their part inside `wanted_degrees` if that is not empty.
Frame choose_frame(const std::vector<Raster>& tiles, const GridOptions& options,
                   Box wanted_degrees);

/// The CRS of a survey that is not in metres, or that of the survey from which a terrain was made;
/// else empty.
std::string drawing_crs_of(const Raster& tile);

/// The middle of a frame as a square of so many cells each way, with a note if that crops it.
Frame square_of(const Frame& frame, int cells);

}  // namespace wend
