#pragma once

#include "access/access_nodes.hpp"

namespace wend {

/// Links roads to the ground on their own side of any water or barrier.
///
/// Such a thing closes whole cells, and the grid does not say where in them it lies. So a road in a
/// closed cell keeps to the side that it came from: that of the nearest place along it where there
/// is no doubt.
class Banks {
 public:
  Banks(const RoadGraph& graph, const Incidence& incidence, const AccessNodes& access_nodes,
        const Walking& ground);

  /// Links an access node that lies between two cells, if that is beyond doubt. Threads may do so
  /// at once.
  void link(Index node, int section, const std::array<Cell, 2>& cells, double height_m,
            std::span<Arcs::Edge> links);

  /// Those of the doubtful access nodes and of the entrances, once all access nodes have been seen.
  std::vector<Arcs::Edge> remaining_links();

 private:
  static constexpr Cell kNone{-1, -1};

  Arcs::Edge edge(Index node, Cell c, BothWays from_cell, int section) const;
  std::array<Cell, 4> cells_around(Index node) const;
  bool is_in_the_open(Index node) const;
  int section_of(Index access_node) const;
  template <class Visit>
  void for_each_neighbour(Index node, Visit visit) const;
  Cell next_bank(Cell before, Point p) const;
  Cell guessed_bank(Index node) const;
  void spread(std::vector<Index> front);
  void settle(bool planned);

  const RoadGraph& graph_;
  const Incidence& incidence_;
  const AccessNodes& access_nodes_;
  const Walking& ground_;
  const Frame& frame_;
  LargeVector<Cell> banks_;
  std::vector<std::uint8_t> doubtful_;
  bool with_planned_ = false;
};

}  // namespace wend
