#pragma once

#include "access/plan.hpp"
#include "read/access.hpp"

namespace wend {

/// From a raster of classes. Without a source, all ground has the table's class "ground", or is
/// walked.
Cover read_cover(const std::string& source, const Terrain& terrain, const Speeds& speeds);

/// The roads, paths and ferries of an OSM file or a line layer.
std::vector<Way> read_ways(const std::string& source, const Frame& frame, RoadFilter filter,
                           const Speeds& speeds);

struct RoadPlan {
  std::vector<PlannedRoad> links;
  std::vector<Way> existing;
};

/// Of a network that was built on existing roads, its new links; of any other layer, each feature.
RoadPlan read_plan(const std::string& source, const Frame& frame, const Speeds& speeds);

}  // namespace wend
