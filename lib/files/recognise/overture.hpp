#pragma once

#include "geometry/layer.hpp"

namespace wend {

/// Whether a layer has the fields of Overture's segments.
bool is_overture(const Layer& layer);

struct OvertureRoads {
  /// A feature for each stretch with one set of rules, which are given as OpenStreetMap's tags. Its
  /// ends have the names of their connectors.
  Layer layer;
  std::size_t prohibited_turns = 0;
  std::size_t conditional_rules = 0;  ///< They hold only at some times or for some vehicles.
  std::size_t unread_values = 0;      ///< They are not JSON.
};

OvertureRoads from_overture(const Layer& segments);

}  // namespace wend
