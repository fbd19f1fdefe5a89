#pragma once

#include "access/walking.hpp"
#include "graph/incidence.hpp"
#include "search/arcs.hpp"

namespace wend {

/// The nodes of a search along roads: first the graph's own, then the access nodes of each section
/// in order. An ordinary road has one wherever it passes between the centres of two cells.
struct AccessNodes {
  Line points;
  std::vector<float> along_m;         ///< From the start of the section.
  std::vector<std::uint32_t> firsts;  ///< For each section, and then the end.

  std::size_t size() const { return points.size(); }
};

/// A further access node that is wanted.
struct Stop {
  int section;
  double along_m;
  Point point;
  std::uint32_t node = 0;  ///< Filled in.
};

/// Access nodes and their edges. The group of an edge is its section.
struct Layout {
  AccessNodes access_nodes;
  std::vector<std::vector<Arcs::Edge>> roads;  ///< Between nodes, as numbered from zero.
  /// If walking is kept apart: the same edges on foot, and then `roads` are only for vehicles.
  std::vector<std::vector<Arcs::Edge>> walks;
  std::vector<std::vector<Arcs::Edge>> links;  ///< From a node to a cell, by its place in a grid.
};

Layout lay_out(const RoadGraph& graph, const Incidence& incidence, const Walking& ground,
               std::span<Stop> stops, bool walking_apart);

/// Whether a section is entered from the ground at this node: where the roads end, and at a
/// motorway's junctions.
bool is_entrance(const RoadGraph& graph, const Incidence& incidence, int node, int section);

}  // namespace wend
