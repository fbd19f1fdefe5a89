#pragma once

#include "io/vector.hpp"

namespace wend {

/// The footprints in a window, from an OSM file or a layer. A building that is only a point is
/// taken to be a small house.
Area read_buildings(const std::string& source, const Window& window);

}  // namespace wend
