// Internal: may change in any release.
#pragma once

#include <span>

#include "grid/terrain.hpp"

namespace wend {

/// Fewer towns than this are a request to join those towns, not a region with cities and
/// neighbours.
constexpr std::size_t kRegionTowns = 20;

/// The finest detail of a network. It follows from how far apart the towns are, and not from the
/// cells, so that a finer grid gives the same roads more exactly, instead of more roads.
struct LevelOfDetail {
  int parts = 1;          ///< Each cell of the terrain is cut into this many each way.
  double loop_m = 0;      ///< No loop is shorter.
  double saves_m = 0;     ///< A road that saves less than this is the twin of another.
  double apart_m = 0;     ///< A road this near to another would rather join it or keep away.
  double approach_m = 0;  ///< Roads merge this far from a small town.
  double ring_m = 0;      ///< The least radius of a ring road.
};

LevelOfDetail level_of_detail(const Frame& frame, std::span<const Town> towns, bool may_split);

/// Plans the memory for so many networks at once on split cells. If there is too little, it says so
/// and returns false.
bool afford_split_cells(const Frame& frame, std::span<const Town> towns, int at_once);

}  // namespace wend
