#pragma once

#include <cstdint>

#include "grid/frame.hpp"

namespace wend {

/// What may be wrong with a DEM's heights.
struct DemError {
  double rms_m = 0;
  double length_m = 250;  ///< At this distance the correlation of two errors has fallen to 1 / e.
};

/// One draw of the error, as white noise under a Gaussian blur, on the part of a grid that starts
/// at a `corner`. A cell's error does not depend on the part.
Grid<float> draw_error(const DemError& error, const Frame& part, Cell corner, std::uint64_t seed);

}  // namespace wend
