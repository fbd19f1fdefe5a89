#pragma once

#include <set>
#include <string>
#include <vector>

#include "access/coverage.hpp"
#include "access/ground.hpp"
#include "access/plan.hpp"
#include "access/speeds.hpp"
#include "read/roads.hpp"

namespace wend {

// The layers that travel times are made from. `speeds` is the user's table, and may be empty. A
// class of the cover with no speed, there or built in, is an error that lists all such.

struct Cover {
  Grid<float> paces;
  Grid<std::uint8_t>
      roads{};  ///< 1 on classes from 1000 up that are open; empty if there are none.
};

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

/// `name_field` may be empty, for the likeliest.
std::vector<Zone> read_zones(const std::string& source, const Frame& frame,
                             const std::string& name_field);

/// Adds kUrban to the cells in polygons, or where a raster is above zero or of its `|classes=`.
void mark_urban(Grid<std::uint8_t>& marks, const std::string& source, const Frame& frame);

}  // namespace wend
