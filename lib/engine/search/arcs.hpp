#pragma once

#include <bit>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "search/surface.hpp"

namespace wend {

/// A graph that is searched together with a surface. A state is a cell, by its index, or a node,
/// numbered on from the surface's size. An edge joins a node to another, or to a cell.
///
/// A trip may have stages, each with a set of the nodes. The last walk then has the edges of the
/// first, on the surface's second copy of its field. Neither those edges are stored, nor the ones
/// between the stages.
class Arcs {
 public:
  enum Stage : Index { kOnFoot, kRiding, kLastWalk, kStages };

  struct Edge {
    Index from;
    Index to;
    float there;  ///< Infinite if it cannot be passed that way.
    float back;
    std::uint32_t group;  ///< A search may shut the edges of a group.
  };
  /// Fills an unused place in a list of edges.
  static constexpr Edge kNoEdge{0, 0, 0, 0, std::numeric_limits<std::uint32_t>::max()};

  /// An edge as seen from one of its ends.
  struct Arc {
    Index to;
    std::array<float, 2> costs;  ///< By the search's `Direction`.
    std::uint32_t group;
    bool reversed;  ///< It leaves the edge's `to`.
  };
  class Fan;

  /// With a `wait`, there are stages, and it is the cost of leaving a vehicle for the first. The
  /// last group is then that of the changes between stages.
  Arcs(const Surface& surface, std::size_t stage_nodes, std::size_t groups, LargeVector<Edge> edges,
       std::optional<float> wait);

  std::size_t nodes() const { return nodes_; }
  std::size_t groups() const { return groups_; }
  double bytes() const;

  bool has_any(Index state) const {
    if (state >= cells_) return true;
    const Index cell = in_first_copy(state);
    return ((marks_[cell / 64] >> (cell % 64)) & 1) != 0;
  }

  /// Numbers the states that have any, from zero up to `rows()`.
  std::size_t row(Index state) const {
    if (state >= cells_) return state - cells_;
    return nodes_ + (state >= second_copy_ ? linked_cells_ : 0) + rank_of(in_first_copy(state));
  }
  std::size_t rows() const { return nodes_ + (wait_ ? 2 : 1) * linked_cells_; }

  Fan from(Index state) const;

  /// Whether an arc only boards or leaves a vehicle.
  bool changes_stage(const Arc& arc) const { return wait_ && arc.group == groups_ - 1; }

  /// Asks for a node's arcs ahead of their use, in steps from 0 to 2 that each need the one before.
  void prefetch(Index node, int step) const {
    const std::size_t list = node - cells_ - (node - cells_ >= stored_nodes_ ? stored_nodes_ : 0);
    if (step == 0) __builtin_prefetch(&firsts_[list]);
    if (step == 1) __builtin_prefetch(ends_.data() + firsts_[list]);
    if (step == 2)
      for (std::size_t i = firsts_[list]; i < firsts_[list + 1]; ++i)
        __builtin_prefetch(&edges_[ends_[i] / 2]);
  }

  /// A row of the field that a node is near, if nodes of like numbers lie near each other.
  int field_row_near(Index node) const {
    return field_rows_[(node - cells_) % stage_nodes_ / kNodesNearEachOther];
  }

 private:
  static constexpr Index kNodesNearEachOther = 64;

  Index in_first_copy(Index cell) const { return cell >= second_copy_ ? cell - cell_shift_ : cell; }
  std::size_t rank_of(Index cell) const {
    const std::uint64_t earlier = marks_[cell / 64] & ((std::uint64_t{1} << (cell % 64)) - 1);
    return marks_before_[cell / 64] + std::popcount(earlier);
  }
  /// The stored nodes come first, and then the cells.
  std::size_t list_of(Index state) const {
    return state >= cells_ ? state - cells_ : stored_nodes_ + rank_of(state);
  }
  void find_field_rows(const Surface& surface);

  Index cells_;
  Index stage_nodes_;
  std::size_t stored_nodes_;
  std::size_t nodes_;
  std::size_t groups_;
  std::optional<float> wait_;
  Index cell_shift_;
  Index second_copy_;  ///< Its first cell, or the end of the cells.
  std::size_t linked_cells_ = 0;
  LargeVector<Edge> edges_;
  LargeVector<std::uint64_t> marks_;         ///< A bit for each cell of the first copy.
  LargeVector<std::uint32_t> marks_before_;  ///< For each word of the marks.
  LargeVector<std::uint32_t> firsts_;        ///< Of each list of ends.
  LargeVector<std::uint32_t> ends_;          ///< Twice an edge's number, and one more for its `to`.
  std::vector<bool> ridden_;
  std::vector<int> field_rows_;
};

/// The arcs that leave one state.
class Arcs::Fan {
 public:
  std::size_t size() const { return ends_.size() + change_count_; }

  [[gnu::always_inline]] Arc operator[](std::size_t i) const {
    if (i >= ends_.size()) return changes_[i - ends_.size()];
    const Edge& edge = edges_[ends_[i] / 2];
    Arc arc = ends_[i] % 2 == 0 ? Arc{edge.to, {edge.there, edge.back}, edge.group, false}
                                : Arc{edge.from, {edge.back, edge.there}, edge.group, true};
    arc.to += arc.to < cells_ ? cell_shift_ : node_shift_;
    return arc;
  }

  struct Iterator {
    const Fan* fan;
    std::size_t place;
    [[gnu::always_inline]] Arc operator*() const { return (*fan)[place]; }
    void operator++() { ++place; }
    bool operator==(const Iterator&) const = default;
  };
  Iterator begin() const { return {this, 0}; }
  Iterator end() const { return {this, size()}; }

 private:
  friend Arcs;

  const Edge* edges_ = nullptr;
  std::span<const std::uint32_t> ends_;
  Index cells_ = 0;
  Index cell_shift_ = 0;
  Index node_shift_ = 0;
  std::size_t change_count_ = 0;
  std::array<Arc, 2> changes_;
};

[[gnu::always_inline]] inline Arcs::Fan Arcs::from(Index state) const {
  constexpr float kNever = std::numeric_limits<float>::infinity();
  Fan fan;
  if (!has_any(state)) return fan;
  const bool is_node = state >= cells_;
  const bool is_last_walk = is_node ? state - cells_ >= stored_nodes_ : state >= second_copy_;
  fan.edges_ = edges_.data();
  fan.cells_ = cells_;
  fan.cell_shift_ = is_last_walk ? cell_shift_ : 0;
  fan.node_shift_ = is_last_walk ? kLastWalk * stage_nodes_ : 0;
  const Index stored = state - (is_node ? fan.node_shift_ : fan.cell_shift_);
  const std::size_t list = list_of(stored);
  fan.ends_ = {ends_.data() + firsts_[list], ends_.data() + firsts_[list + 1]};
  if (!is_node || !wait_) return fan;
  const bool is_riding = list >= stage_nodes_;
  if (!ridden_[is_riding ? list - stage_nodes_ : list]) return fan;
  const auto group = static_cast<std::uint32_t>(groups_ - 1);
  if (is_riding)
    fan.changes_ = {{{state - stage_nodes_, {*wait_, 0}, group, true},
                     {state + stage_nodes_, {0, kNever}, group, false}}};
  else if (is_last_walk)
    fan.changes_[0] = {state - stage_nodes_, {kNever, 0}, group, true};
  else
    fan.changes_[0] = {state + stage_nodes_, {0, *wait_}, group, false};
  fan.change_count_ = is_riding ? 2 : 1;
  return fan;
}

}  // namespace wend
