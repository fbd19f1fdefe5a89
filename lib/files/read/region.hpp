#pragma once

#include "access/region.hpp"
#include "cost/travel.hpp"
#include "read/road_graph.hpp"

namespace wend {

/// The files of a study of travel times. Only the terrain is needed.
struct RegionFiles {
  std::string terrain;
  std::string facilities;
  std::string cover;
  std::string roads;
  std::string speeds;
  std::string people;
  std::string closed;
  std::string plan;
  std::string origins;
  RoadFilter filter;
  double wading_depth_m = TravelOptions().wading_depth_m;
  bool xy = false;
  std::string origins_parameter = "`from`";  ///< By which messages name the origins.
  std::string kinds{};
  std::string capacity_field{};
  double wait_minutes = 0;
  double vehicle_percent = 100;
  double closing_depth_m = 0.3;
  bool keep_open = false;  ///< Whether the region is also wanted without what is closed.
};

struct ReadRegion {
  Region region;
  std::optional<RoadTally> tally{};  ///< If there are roads.
  Speeds road_speeds{};              ///< The rows of the user's table that are for roads.
  Grid<std::uint8_t> cover_roads{};  ///< See `Cover`.
  Layer proposals{};                 ///< The plan's fields, with a feature for each proposal.
  Feature closed{};
  Terrain terrain{};       ///< Only on request.
  Speeds ground_speeds{};  ///< See `GroundCover`.
  std::optional<Region> open{};
};

/// `work` is the memory for each cell that the caller will need beside the region's.
ReadRegion read_region(const RegionFiles& files, Footprint work, bool keep_terrain = false);

/// Only the roads, their speeds and what closes them, in a metric CRS of their own.
ReadRegion read_roads_alone(const RegionFiles& files);

/// kNearRoad on the cells near a road that serves all year; empty if there is none.
Grid<std::uint8_t> near_road_marks(const Region& region, Grid<std::uint8_t> cover_roads);

}  // namespace wend
