// Internal: may change in any release.
#pragma once

#include "search/surface.hpp"

namespace wend {

/// The cells in each row of a tile, which are tried in whole vectors.
constexpr int kTileWidth = 32;

/// One bit for each row of a tile, from the top.
using RowSet = std::uint64_t;

/// A surface's steps, by the way they lead.
struct SweepSteps {
  struct Step {
    std::ptrdiff_t offset;
    float length;
    float per_length;
    float end_share;
    std::vector<std::pair<std::ptrdiff_t, float>> passed;  ///< Offsets and their shares.
    std::vector<Stencil::Gate> gates;
    Slot slot;
  };

  explicit SweepSteps(const Stencil& stencil);

  std::vector<Step> down;
  std::vector<Step> up;
  Step left;
  Step right;
  std::vector<Step> by_start;  ///< All of them, by the index of the cell that they come from.
  Slot none;
};

/// Sweeps down and up a tile until no step within it lowers a cost. Only the steps from the rows
/// that have `changed` can do so at first. Returns the rows in which a cost fell. The sums are
/// those of `relax`, to the last bit.
RowSet settle_tile(const Surface& surface, const SweepSteps& steps, Index corner, int rows,
                   RowSet changed, float* costs);

/// Finds the step into each cell of a tile's row from the costs alone: of those that give its cost,
/// the one from the cheapest neighbour, and then from the first. Returns the cells whose step is
/// lost in rounding, as bits.
std::uint32_t trace_row(const Surface& surface, const SweepSteps& steps, Index first, float* costs,
                        Slot* arrivals);

}  // namespace wend
