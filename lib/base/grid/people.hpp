#pragma once

#include "core/tally.hpp"
#include "grid/terrain.hpp"

namespace wend {

/// People where they live: spread over cells, in towns, or both.
struct People {
  Grid<float> spread;  ///< For each cell; may be empty.
  std::vector<Town> towns;
  Tally tally;
  Line given_places{};  ///< Of the towns, before any was moved to dry ground.

  /// Calls `visit(cell, people)` wherever there are any.
  template <class Visit>
  void for_each(const Frame& frame, Visit visit) const {
    spread.for_each_cell([&](Cell c) {
      if (spread[c] > 0) visit(c, static_cast<double>(spread[c]));
    });
    for (const Town& town : towns) visit(frame.cell_at(town.place), town.population);
  }
};

}  // namespace wend
