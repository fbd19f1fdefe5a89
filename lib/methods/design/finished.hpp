#pragma once

#include "cost/prices.hpp"
#include "design/optimise_bends.hpp"
#include "design/route.hpp"
#include "earthworks/sections.hpp"

namespace wend {

/// Where the road passes water without a bridge.
struct Culvert {
  double chainage;
  Point at;
  bool ford;
};

/// Where the road crosses an existing one.
struct RoadCrossing {
  double chainage;
  Point at;
  int road;             ///< Among the site's.
  Structure structure;  ///< Of the new road there.
};

/// A road as it is written, with all that is measured on it.
struct Design {
  Geometry geometry;
  Route route{};
  std::vector<Culvert> culverts{};
  Quantities quantities{};
  double walled_m = 0;
  std::vector<bool> upgraded{};  ///< Whether each stretch lies on an existing road.
  std::vector<int> buildings{};  ///< Those of the site's that it takes.
  std::vector<RoadCrossing> crossings{};

  /// In order, cut where the structure changes, and where an upgrade starts or ends. Those are
  /// `existing`.
  std::vector<Road> pieces() const;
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

/// The cost and the quantities of a finished road, and the buildings and roads that it meets. With
/// `coarse`, its earthworks are measured only at its stations.
void measure(const Costing& costing, Design& design, bool coarse = false);

inline Line centre_line(const Design& road) {
  Line line;
  for (const Station& station : road.route.alignment.stations) line.push_back(station.at);
  return line;
}

}  // namespace wend
