#pragma once

#include <queue>

#include "grid/grid.hpp"

namespace wend {

/// Dijkstra's search, over a few cells whose steps no `Surface` describes.
///
/// `known(cell)` is a reference to the least cost found so far. `expand(cell, cost, offer)` calls
/// `offer(next, cost)` for each step, which says whether that was an improvement, and returns false
/// to stop. With `ahead(cell)`, a lower bound on the cost still to come, this is A*.
template <class Known, class Expand, class Ahead = double (*)(Cell)>
void search_cells(
    Cell start, Known known, Expand expand, Ahead ahead = [](Cell) { return 0.0; }) {
  using Cost = std::remove_reference_t<decltype(known(start))>;
  using Entry = std::pair<double, Cell>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  const auto offer = [&](Cell c, double cost) {
    const bool better = static_cast<Cost>(cost) < known(c);
    if (better) queue.emplace((known(c) = static_cast<Cost>(cost)) + ahead(c), c);
    return better;
  };
  for (offer(start, 0); !queue.empty();) {
    const auto [key, c] = queue.top();
    queue.pop();
    if (key <= known(c) + ahead(c) && !expand(c, known(c), offer)) return;
  }
}

}  // namespace wend
