#pragma once

#include "design/rivers.hpp"
#include "io/vector.hpp"

namespace wend {

/// The lines of the rivers and streams of an OSM file or a layer. One that is in a culvert today
/// needs only a culvert again.
std::vector<Waterway> read_waterways(const std::string& source, const Window& window);

}  // namespace wend
