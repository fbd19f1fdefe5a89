#pragma once

#include "io/vector.hpp"

namespace wend {

/// The buildings of an OSM file or a layer, which are recorded in a role unless that is null.
Layer read_building_layer(const std::string& source, const Window& window, const char* role);

/// Whether a layer is one of places or tracts, and not of buildings.
bool counts_people(const Layer& layer);

/// Whether a file of any kind has the outlines of buildings.
bool has_footprints(const std::string& source, const Window& window);

/// The footprints in a window, from an OSM file or a layer. A building that is only a point is
/// taken to be a small house.
Area read_buildings(const std::string& source, const Window& window);

}  // namespace wend
