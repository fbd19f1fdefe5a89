#pragma once

#include <functional>

#include "io/vector.hpp"

namespace wend {

bool is_osm(const Source& source);
inline bool is_osm(const std::string& path) { return is_osm(Source(path)); }

struct OsmQuery {
  Shape shape;
  /// Of tags. `@id` gives an object's number, and such as `@label` that of its node in that role.
  std::vector<std::string> keys;
  /// Sees the values of the keys, empty where an object lacks one.
  std::function<bool(const std::vector<std::string>&)> wanted;
  /// An area that the extract cuts is closed with straight lines, and a last field `cut` marks it.
  /// Otherwise it keeps only its whole rings.
  bool close_cut = false;
};

/// Nodes, ways or areas from .osm, .osm.gz, .osm.bz2, .osm.pbf or Overpass's JSON, with the keys as
/// text fields. Objects may come in any order. A way is broken at its missing nodes, which a note
/// counts.
Layer read_osm(const Source& source, const Window& window, const OsmQuery& query);
inline Layer read_osm(const std::string& source, const Window& window, const OsmQuery& query) {
  return read_osm(Source(source), window, query);
}

}  // namespace wend
