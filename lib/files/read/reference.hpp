#pragma once

#include "read/roads.hpp"

namespace wend {

/// The real roads of an area, against which a network is scored.
struct Reference {
  std::vector<Road> scored;       ///< Each one's `feature` is its place among the `ids`.
  std::vector<std::string> ids;   ///< Empty where a file gives none.
  std::vector<std::string> refs;  ///< Route numbers, such as "A 70", in the same order.
  bool has_osm_ids = false;
  Lines lesser;  ///< Roads that are not scored. Tracks and paths are no roads.
  Lines trails;  ///< Tracks, paths and ferries that are not scored as roads.
  Lines others;  ///< Every other way that the files have mapped.
};

/// The filter chooses the scored roads of the first file. Of the `more` files, the roads of the
/// same classes are scored, and all other roads are lesser ones.
Reference read_scored_reference(const std::string& source, const std::vector<std::string>& more,
                                const std::string& crs, const Area& area, const RoadFilter& filter);

}  // namespace wend
