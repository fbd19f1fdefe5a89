#pragma once

#include <span>
#include <vector>

#include "search/search.hpp"

namespace wend {

/// A least-cost path, in the direction of travel. Without a way it has no cells and no cost.
struct FoundPath {
  Path cells;
  double cost = kNoData;
  double ascent_m = 0;
  double descent_m = 0;
};

/// The path of a search to the cheapest of some cells, if that is within the limit.
FoundPath cheapest_path(const Search& search, const Path& ends, float limit);

/// Starts a search again from a set of cells, and finds the cheapest path to each of other sets.
std::vector<FoundPath> paths_from(Search& search, const Path& source,
                                  std::span<const Path> destinations, float limit = kUnreached);

}  // namespace wend
