#pragma once

#include "grid/frame.hpp"
#include "io/vector.hpp"

namespace wend {

/// The shapes of a file, or the outlines of what lies deeper than `depth_m` in a raster of water
/// depths. A raster needs the terrain's frame.
Feature read_closures(const std::string& source, const Window& window, const Frame& frame,
                      double depth_m);

}  // namespace wend
