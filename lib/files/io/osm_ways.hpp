#pragma once

#include "io/osm.hpp"

namespace wend {

/// Ways with the numbers of their nodes, by which they meet.
struct OsmWays {
  Layer layer;  ///< With the fields `name`, the class's key and `other_tags`.
  std::vector<std::vector<std::vector<std::int64_t>>> numbers;  ///< By feature, line and vertex.
  Layer nodes;  ///< Those on the ways that have any of the tags, in `other_tags`.
  std::size_t turn_restrictions = 0;
  std::vector<std::int64_t> ids{};  ///< By feature.
};

/// The ways that have the key of a class, and ferries. Only the tags of `wanted` keys are kept.
OsmWays read_osm_ways(const Source& source, const Window& window, const std::string& class_key,
                      const std::function<bool(std::string_view key)>& wanted);

}  // namespace wend
