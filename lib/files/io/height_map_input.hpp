#pragma once

#include "io/gdal.hpp"

namespace wend {

/// A height map as a raster in metres, with the place that the file beside it gives. Null for any
/// other file, and for a picture whose range is not known.
GdalDataset open_height_map(const std::string& path, const Source& source);

}  // namespace wend
