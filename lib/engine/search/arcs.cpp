#include "search/arcs.hpp"

#include <numeric>

#include "core/error.hpp"

namespace wend {

Arcs::Arcs(const Surface& surface, std::size_t nodes, std::size_t groups,
           std::span<const std::vector<Edge>> edges)
    : cells_(surface.size()), nodes_(nodes), groups_(groups), marks_(cells_ / 64 + 1) {
  std::size_t count = 0;
  for (const std::vector<Edge>& part : edges) count += 2 * part.size();
  if (std::max(cells_ + nodes, count) >= std::numeric_limits<Index>::max())
    throw Error("the cells and roads are more than a search can index; use a larger cell size");
  const auto for_each_end = [&](auto visit) {
    for (const std::vector<Edge>& part : edges)
      for (const Edge& edge : part) {
        visit(edge.from, Arc{edge.to, {edge.there, edge.back}, edge.group, 0});
        visit(edge.to, Arc{edge.from, {edge.back, edge.there}, edge.group, 1});
      }
  };
  for_each_end([&](Index state, const Arc&) {
    if (state < cells_) marks_[state / 64] |= std::uint64_t{1} << (state % 64);
  });
  std::size_t rows = nodes;
  for (const std::uint64_t word : marks_) {
    rows_before_.push_back(rows);
    rows += std::popcount(word);
  }
  // Each row's count stands two places on, so that filling it moves its start into place.
  firsts_.resize(rows + 2);
  for_each_end([&](Index state, const Arc&) { ++firsts_[row(state) + 2]; });
  std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
  arcs_.resize(count);
  for_each_end([&](Index state, const Arc& arc) { arcs_[firsts_[row(state) + 1]++] = arc; });
  firsts_.pop_back();
}

}  // namespace wend
