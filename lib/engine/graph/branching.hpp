#pragma once

#include "graph/road_grid.hpp"
#include "search/search.hpp"

namespace wend {

/// A tree of roads that grows by least-cost branches, each from anywhere on it. One search from the
/// whole tree is kept up to date, so a branch costs only the cells that it brings nearer. This is
/// Prim's rule as Martek (2012) uses it, also known as the shortest-path heuristic for Steiner
/// trees. It need not find the cheapest tree.
class Branching {
 public:
  Branching(const Frame& frame, const Surface& surface)
      : roads_(frame, surface), search_(surface) {}

  RoadGrid& roads() { return roads_; }
  Search& search() { return search_; }

  /// Starts a tree.
  void plant(Cell cell) {
    if (search_.surface().open(cell)) lay({cell}, false);
  }

  /// Lays the branch to a cell that the search has settled, and returns its path.
  Path branch_to(Cell cell, bool major) {
    Path path = search_.path_to(cell);
    lay(path, major);
    return path;
  }

  /// Prim's rule: joins the cheapest target, again and again, while one is within the limit.
  /// Removes the joined ones from the list.
  void join_nearest(Path& targets, bool major, float limit = kUnreached) {
    while (const auto nearest = search_.run_to_nearest(targets, limit)) {
      branch_to(targets[*nearest], major);
      targets.erase(targets.begin() + static_cast<std::ptrdiff_t>(*nearest));
    }
  }

 private:
  void lay(const Path& path, bool major) {
    for (const Cell cell : roads_.add_branch(path, major)) search_.add_source(cell);
  }

  RoadGrid roads_;
  Search search_;
};

}  // namespace wend
