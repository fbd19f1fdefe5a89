#pragma once

#include "design/cost_to_go.hpp"
#include "design/costing.hpp"

namespace wend {

/// A first line, which keeps the least radius and about the grade.
struct Draft {
  std::vector<HorizontalCurve> bends;  ///< With the two ends. Empty if no way was found.
  Line heights;                        ///< The road's, by chainage.
  Point stuck_at{};
};

/// How near a road must come to a point on its way.
double via_reach_m(const Costing& costing);

/// Finds a line of bends through some points, off the grid, with a guide for each leg. It is a beam
/// search: many lines grow at once by small bends and by hairpins, each as near to the ground as
/// the grade lets it, and the `width` with the least estimated total cost go on. It may miss the
/// cheapest line, or a line that exists.
Draft initial_alignment(const Costing& costing, const Line& points,
                        std::span<const CostToGo> guides, int width);

}  // namespace wend
