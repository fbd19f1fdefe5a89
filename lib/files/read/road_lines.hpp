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
};

enum class RoadUse {
  kLines,  ///< Speeds and permissions do not matter, so nothing is said of them.
  kTravel,
  kPlan  ///< What is not built yet is kept too.
};

RoadFile read_road_file(const Source& source, const Window& window, const RoadFilter& filter,
                        const Speeds& speeds, RoadUse use);

}  // namespace wend
