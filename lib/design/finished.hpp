#pragma once

#include "cost/prices.hpp"
#include "design/optimise_plan.hpp"
#include "design/route.hpp"
#include "earthworks/sections.hpp"

namespace wend {

/// Where the road passes water without a bridge.
struct Culvert {
  double chainage;
  Point at;
  bool ford;
};

/// A road as it is written, with all that is measured on it.
struct Design {
  Geometry geometry;
  Route route{};
  std::vector<Culvert> culverts{};
  Quantities quantities{};
  double walled_m = 0;
};

/// A limit that a road breaks.
struct Breach {
  enum class Limit { kGrade, kK, kCut, kFill, kClosed, kWater, kItself, kSpan };
  Limit limit;
  Point at;
};

/// Gives a road its stations, structures and culverts, and checks every limit on those stations.
std::optional<Breach> finish(const Costing& costing, Design& design);

/// Finds the structures and culverts of a road that has its stations and heights.
void add_structures(const Costing& costing, const std::vector<GroundSample>& samples,
                    Design& design);

/// The cost and the quantities of a finished road. With `coarse`, its earthworks are measured only
/// at its stations.
void measure(const Costing& costing, Design& design, bool coarse = false);

}  // namespace wend
