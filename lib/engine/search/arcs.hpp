#pragma once

#include <bit>
#include <span>
#include <vector>

#include "search/surface.hpp"

namespace wend {

/// A graph that is searched together with a surface. A state is a cell, by its index, or a node,
/// numbered on from the surface's size. An edge joins a node to another, or to a cell.
class Arcs {
 public:
  struct Edge {
    Index from;
    Index to;
    float there;  ///< Infinite if it cannot be passed that way.
    float back;
    std::uint32_t group;  ///< A search may shut the edges of a group.
  };
  /// An edge as seen from one of its ends.
  struct Arc {
    Index to;
    std::array<float, 2> costs;  ///< By the search's `Direction`.
    std::uint32_t group : 31;
    std::uint32_t reversed : 1;  ///< It leaves the edge's `to`.
  };

  Arcs(const Surface& surface, std::size_t nodes, std::size_t groups,
       std::span<const std::vector<Edge>> edges);

  std::size_t nodes() const { return nodes_; }
  std::size_t groups() const { return groups_; }

  bool has_any(Index state) const {
    return state >= cells_ || ((marks_[state / 64] >> (state % 64)) & 1) != 0;
  }

  /// Numbers the states that have any, from zero up to `rows()`.
  std::size_t row(Index state) const {
    if (state >= cells_) return state - cells_;
    const std::uint64_t earlier = marks_[state / 64] & ((std::uint64_t{1} << (state % 64)) - 1);
    return rows_before_[state / 64] + std::popcount(earlier);
  }
  std::size_t rows() const { return firsts_.size() - 1; }

  std::span<const Arc> from(Index state) const {
    if (!has_any(state)) return {};
    const std::size_t own = row(state);
    return {arcs_.data() + firsts_[own], arcs_.data() + firsts_[own + 1]};
  }

 private:
  std::size_t cells_;
  std::size_t nodes_;
  std::size_t groups_;
  std::vector<std::uint64_t> marks_;        ///< A bit for each cell.
  std::vector<std::uint32_t> rows_before_;  ///< For each word of the marks.
  std::vector<std::uint32_t> firsts_;
  LargeVector<Arc> arcs_;
};

}  // namespace wend
