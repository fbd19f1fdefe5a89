#pragma once

#include "core/tally.hpp"
#include "io/vector.hpp"
#include "recognise/place.hpp"

namespace wend {

/// Every place of a table, an OGR layer of points or polygons, or an OSM file, in the window's CRS.
std::vector<Place> read_places(const std::string& source, const Window& window,
                               const PlaceOptions& options);

/// Reads the places, and counts. The people of a joined table whom no place claims are added to the
/// tally.
std::vector<Place> read_places(const std::string& source, const Window& window,
                               const PlaceOptions& options, Tally& tally);

}  // namespace wend
