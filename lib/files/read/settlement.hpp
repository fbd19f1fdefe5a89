#pragma once

#include <optional>
#include <string>

#include "core/tally.hpp"
#include "grid/terrain.hpp"

namespace wend {

/// Sets the terrain's percentage of built ground: from a raster of people or of built-up ground,
/// building outlines, census polygons or an OSM file. For a source of people, returns their tally.
std::optional<Tally> add_settlement(Terrain& terrain, const std::string& source);

}  // namespace wend
