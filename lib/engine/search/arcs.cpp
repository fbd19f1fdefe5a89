#include "search/arcs.hpp"

#include <numeric>

#include "core/error.hpp"

namespace wend {

Arcs::Arcs(const Surface& surface, std::size_t stage_nodes, std::size_t groups,
           LargeVector<Edge> edges, std::optional<float> wait)
    : cells_(surface.size()),
      stage_nodes_(stage_nodes),
      stored_nodes_((wait ? Index{kLastWalk} : 1) * stage_nodes),
      nodes_((wait ? Index{kStages} : 1) * stage_nodes),
      groups_(groups),
      wait_(wait),
      cell_shift_((surface.field_height() + 1) * surface.stride()),
      second_copy_(wait ? surface.index({}) + cell_shift_ : cells_),
      edges_(std::move(edges)),
      marks_(second_copy_ / 64 + surface.stride() + 1, 0),
      ridden_(wait ? stage_nodes : 0) {
  if (std::max(surface.size() + nodes_, 2 * edges_.size()) >= std::numeric_limits<Index>::max())
    throw Error("the cells and roads are more than a search can index; use a larger cell size");
  const auto for_each_end = [&](auto visit) {
    for (std::uint32_t i = 0; i < edges_.size(); ++i)
      if (const Edge& edge = edges_[i]; edge.group != kNoEdge.group) {
        visit(edge.from, 2 * i);
        visit(edge.to, 2 * i + 1);
      }
  };
  for_each_end([&](Index state, std::uint32_t) {
    if (state < cells_)
      marks_[state / 64] |= std::uint64_t{1} << (state % 64);
    else if (state - cells_ >= stage_nodes_)
      ridden_[state - cells_ - stage_nodes_] = true;
  });
  marks_before_.resize(marks_.size());
  for (std::size_t word = 0; word < marks_.size(); ++word) {
    marks_before_[word] = linked_cells_;
    linked_cells_ += std::popcount(marks_[word]);
  }
  // Each list's count stands two places on, so that filling it moves its start into place.
  firsts_.resize(stored_nodes_ + linked_cells_ + 2, 0);
  for_each_end([&](Index state, std::uint32_t) { ++firsts_[list_of(state) + 2]; });
  std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
  ends_.resize(firsts_.back());
  for_each_end([&](Index state, std::uint32_t end) { ends_[firsts_[list_of(state) + 1]++] = end; });
  find_field_rows(surface);
}

/// Nodes are where the cells are that they link to, or else the nodes, or else those before them.
void Arcs::find_field_rows(const Surface& surface) {
  field_rows_.assign(stage_nodes_ / kNodesNearEachOther + 1, -1);
  const auto look = [&](auto row_of) {
    for (Index node = cells_; node < cells_ + stored_nodes_; ++node)
      if (int& row = field_rows_[(node - cells_) % stage_nodes_ / kNodesNearEachOther]; row < 0)
        for (const Arc arc : from(node)) row = std::max(row, row_of(arc.to));
  };
  look([&](Index to) { return to < cells_ ? surface.cell(to).y : -1; });
  look([&](Index to) { return to < cells_ ? -1 : field_row_near(to); });
  int before = 0;
  for (int& row : field_rows_) before = row = row < 0 ? before : row;
}

double Arcs::bytes() const {
  return static_cast<double>(std::span(edges_).size_bytes() + std::span(marks_).size_bytes() +
                             sizeof(std::uint32_t) *
                                 (marks_before_.size() + firsts_.size() + ends_.size()));
}

}  // namespace wend
