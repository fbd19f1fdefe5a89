#pragma once

#include <map>

#include "access/speeds.hpp"
#include "graph/road_graph.hpp"
#include "read/roads.hpp"

namespace wend {

/// Where the kilometres of a file of roads went.
struct RoadTally {
  double driven_km = 0;
  std::map<std::string, double> walked_km;    ///< By the reason why they are not driven.
  std::map<std::string, double> left_out_km;  ///< By reason.
};

struct RoadMap {
  RoadGraph graph;
  std::map<std::string, double> left_out_km{};  ///< Of the lines that are not in the graph.
  Lines left_out{};                             ///< Those of them that are or were roads.

  /// Planned roads do not count.
  RoadTally tally() const;
};

/// All the roads, paths and ferries of an OSM file or a line layer, or those of the filter's
/// classes. `speeds` overrules the built-in ones, and may be empty. Classes and tags that are not
/// known get a note, and broken geometry is an error. The memory is counted; see
/// `plan_more_memory`.
RoadMap read_road_graph(const Source& source, const Window& window, const RoadFilter& filter = {},
                        const Speeds& speeds = {}, const IsClear& is_clear = {});

}  // namespace wend
