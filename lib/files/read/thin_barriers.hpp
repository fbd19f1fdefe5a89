#pragma once

#include "recognise/raster_layer.hpp"

namespace wend {

/// The cells of a frame in which a barrier of a finer raster, such as a river, slips between two
/// centres. Once they are closed, no way leads across it. A pond that is shorter than two cells is
/// walked round.
Path thin_barriers(const RasterLayer& layer, const Frame& frame,
                   const std::function<bool(float)>& is_barrier);

}  // namespace wend
