#pragma once

#include "grid/frame.hpp"
#include "search/search.hpp"

namespace wend {

/// The cost of reaching every cell from the nearest of some sources, or of reaching them.
class Reach {
 public:
  /// A source is any set of cells. Without `Keep::kPaths` only costs are known. The surface must
  /// outlive the result.
  Reach(const Surface& surface, std::span<const Path> sources, float limit, Search::Keep keep);
  /// Shared among processes, of which only the first has the result.
  Reach(const Surface& surface, std::span<const Path> sources, float limit, Search::Keep keep,
        const Team& team);

  /// kNoData beyond the limit and where no way leads.
  float cost(Cell c) const {
    return search_.reached(c) && search_.cost(c) <= limit_ ? search_.cost(c) : kNoData;
  }

  /// The bearing of the first step towards the source, in degrees clockwise from grid north.
  float direction(Cell c) const;

  /// In the direction of travel; empty if the cell has no cost.
  Path path(Cell c) const;

  /// The place in the list of each cell's nearest source, counted from 1.
  Grid<float> nearest(std::span<const Path> sources) const;

  const Search& search() const { return search_; }

 private:
  Search search_;
  float limit_;
};

}  // namespace wend
