#pragma once

#include "access/walking.hpp"
#include "core/parallel.hpp"
#include "graph/incidence.hpp"
#include "search/arcs.hpp"

namespace wend {

/// The nodes of a search along roads: first the graph's own, then the access nodes of each section
/// in order. An ordinary road has one wherever it passes between the centres of two cells.
struct AccessNodes {
  LargeVector<Point> points;
  LargeVector<float> along_m;         ///< From the start of the section.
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
  /// Each kind has its own places, and `Arcs::kNoEdge` fills those that are not used.
  LargeVector<Arcs::Edge> edges;

  /// A road or a walk is between nodes, as numbered from zero. If walking is not kept apart, the
  /// roads are for all. A link is from a node to a cell, by its place in a grid.
  enum class Kind { kRoad, kWalk, kLink };
  /// Visits `(edge, kind)`, on all threads.
  template <class Visit>
  void for_each_edge(Visit visit) {
    const std::size_t sections = access_nodes.firsts.size() - 1;
    parallel_rows(static_cast<int>(sections), [&](int section) {
      for (std::size_t i = first_edge(section), place = 0; i < first_edge(section + 1);
           ++i, ++place) {
        const std::size_t own = place % (ways + kLinks);
        if (edges[i].group != Arcs::kNoEdge.group)
          visit(edges[i], own == 0 ? Kind::kRoad : own < ways ? Kind::kWalk : Kind::kLink);
      }
    });
    for (std::size_t i = first_edge(sections); i < edges.size(); ++i) visit(edges[i], Kind::kLink);
  }

  /// A section has the ways to each access node and that node's links, and then the ways to its
  /// end.
  static constexpr std::size_t kLinks = 2;
  std::size_t ways = 1;
  std::size_t first_edge(std::size_t section) const {
    return (ways + kLinks) * (access_nodes.firsts[section] - access_nodes.firsts[0]) +
           ways * section;
  }
};

Layout lay_out(const RoadGraph& graph, const Incidence& incidence, const Walking& ground,
               std::span<Stop> stops, bool walking_apart);

/// Whether a section is entered from the ground at this node: where the roads end, and at a
/// motorway's junctions.
bool is_entrance(const RoadGraph& graph, const Incidence& incidence, int node, int section);

}  // namespace wend
