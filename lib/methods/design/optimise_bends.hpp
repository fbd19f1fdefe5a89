#pragma once

#include "design/grade_profile.hpp"

namespace wend {

/// A road in plan and in profile.
struct Geometry {
  std::vector<HorizontalCurve> bends;  ///< With the two ends.
  Profile profile;
};

/// What a bend is thought to cost beyond its curvature, so that few are made, and hairpins only
/// between long legs. It guides the design and is no part of a road's cost.
double bend_penalty(const Costing& costing, double turn);

LongSection long_section(const Costing& costing, std::span<const Element> elements);

/// One pass of a local search, which takes only changes that lower the cost.
/// It tries to move, widen, narrow or leave out each bend once, by about `step_m`, under the
/// heights that the road has. Returns those heights by the new chainage. The road stays near its
/// `vias`.
Line optimise_bends(const Costing& costing, Geometry& road, const Line& vias, double step_m);

}  // namespace wend
