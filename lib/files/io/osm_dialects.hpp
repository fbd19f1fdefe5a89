// Internal: may change in any release.
#pragma once

#include <string>

#include "geometry/shapes.hpp"

namespace wend {

/// "pbf", "osm", "osm.gz", "osm.bz2" or "json", by the name or the first bytes; empty if the file
/// is not OpenStreetMap's.
std::string osm_format(const std::string& path);

struct OsmText {
  std::string format;
  std::string rewritten;  ///< Empty if libosmium reads the file itself rightly.
};

/// Rewrites what editors and Overpass save as plain OSM XML: without deleted objects, in UTF-8,
/// with a relation's inline members as ways, and with a tagged node for each `center`. Throws if
/// Overpass cut the reply short.
OsmText plain_osm(const std::string& path);

/// The degrees that an extract says it was cut to; empty if it does not say.
Box declared_bounds(const std::string& path);

}  // namespace wend
