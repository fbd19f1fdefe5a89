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
  };

  explicit SweepSteps(const Stencil& stencil);

  std::vector<Step> down;
  std::vector<Step> up;
  Step left;
  Step right;
};

/// Sweeps down and up a tile until no step within it lowers a cost. Only the steps from the rows
/// that have `changed` can do so at first. Returns the rows in which a cost fell. The sums are
/// those of `relax`, to the last bit.
RowSet settle_tile(const Surface& surface, const SweepSteps& steps, Index corner, int rows,
                   RowSet changed, float* costs);

}  // namespace wend
