#pragma once

#include "read/road_graph.hpp"
#include "recognise/road_tags.hpp"

namespace wend {

/// The one reading of a file of roads, from which come its graph, its plain lines and plans.
struct RoadFile {
  Layer layer;  ///< Its features are left without their lines.
  RoadLines roads;
  std::vector<std::size_t> features;  ///< For each line.
  std::vector<std::pair<Point, Passage>> barriers;
  std::map<std::string, double> left_out_km;
  Lines left_out;
  std::vector<std::size_t> lesser;    ///< Those of `left_out` that are roads, of another class.
  std::vector<std::size_t> trails;    ///< Those that are tracks, paths or ferries.
  std::vector<std::int64_t> osm_ids;  ///< By feature, in an OSM file.
};

enum class RoadUse {
  kLines,  ///< Speeds and permissions do not matter, so nothing is said of them.
  kTravel,
  kPlan  ///< What is not built yet is kept too.
};

/// A source's own `classes`, and the `field` that holds them, come before those of a filter.
RoadFilter with_settings_of(const Source& source, RoadFilter filter);

RoadFile read_road_file(const Source& source, const Window& window, const RoadFilter& filter,
                        const Speeds& speeds, RoadUse use);

/// A file's lines as roads, each with the number of its feature. Of two over the same ground, the
/// faster is kept. It takes the lines.
std::vector<Road> roads_in(RoadFile& file, bool with_ferries);

}  // namespace wend
