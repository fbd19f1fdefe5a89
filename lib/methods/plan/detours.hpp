#pragma once

#include "graph/road_graph.hpp"

namespace wend {

/// A road that is driven, from one junction or end to the next.
struct RoadLink {
  std::vector<int> sections;  ///< In order.
  int from;
  int to;
  Line line;
  double length_m = 0;
  bool forward = true;  ///< Whether it may be driven that way.
  bool backward = true;
};

/// Only roads that are driven make a junction.
std::vector<RoadLink> links_of(const RoadGraph& graph);

/// For each link, the shortest way between its ends without it; infinite if there is none.
/// `by_the_rules` heeds one-way roads, and gives the longer of the directions that the link allows.
std::vector<double> detours_of(std::span<const RoadLink> links, std::size_t nodes,
                               bool by_the_rules);

}  // namespace wend
