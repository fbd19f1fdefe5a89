#pragma once

#include "graph/network.hpp"
#include "io/vector.hpp"

namespace wend {

constexpr const char* kUsualRoadClasses = "motorway,trunk,primary,secondary,tertiary";

struct RoadFilter {
  /// Commas between. A class takes its `_link` along. Empty is everything in an OGR layer, and
  /// motorway to tertiary in an OSM file.
  std::string classes;
  std::string class_field;   ///< Empty for `highway`, `fclass` or `MTFCC`.
  bool any_will_do = false;  ///< No note for a class that matches no road.
};

/// Real roads from an OSM file or an OGR line layer. Motorways, trunks and primaries are major.
std::vector<Road> read_roads(const std::string& source, const Window& window,
                             const RoadFilter& filter);

}  // namespace wend
