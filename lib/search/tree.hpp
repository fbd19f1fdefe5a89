#pragma once

#include "search/search.hpp"

namespace wend {

/// Visits each reached cell but the sources as `visit(cell, slot)`, after all the cells whose paths
/// lead through it. `children` is scratch space.
template <class Visit>
void from_leaves_to_sources(const Search& search, LargeVector<std::uint8_t>& children,
                            Visit visit) {
  constexpr std::uint8_t kVisited = 255;
  const auto arrivals = search.arrivals();
  const auto& offsets = search.surface().stencil().offsets;
  children.assign(arrivals.size(), 0);
  // A source is its own child, so it never becomes a leaf.
  search.for_each_reached([&](Index cell) { ++children[cell - offsets[arrivals[cell]]]; });
  search.for_each_reached([&](Index cell) {
    while (children[cell] == 0) {
      children[cell] = kVisited;
      visit(cell, arrivals[cell]);
      cell -= offsets[arrivals[cell]];
      --children[cell];
    }
  });
}

}  // namespace wend
