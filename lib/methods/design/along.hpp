#pragma once

#include "design/finished.hpp"

namespace wend {

/// A line that a search has drafted, or that a user has drawn.
struct DraftLine {
  Line corners;
  /// If not empty, the structure of the step that ends at each corner.
  std::vector<Structure> planned{};
  bool curves = true;  ///< Whether its corners are to be rounded.
  RoadLimits limits{};
};

/// The road along a draft, which stays where it is: its curves, heights, structures and culverts.
/// Nothing if it cannot keep its limits.
std::optional<Design> design_along(const Costing& costing, const DraftLine& draft,
                                   double spacing_m);

/// Designs along a draft that has its stations.
Design design_along(const Costing& costing, const DraftLine& draft, std::vector<Station> stations);

/// What a road along this very line takes, at the precision of a programme.
Quantities quantities_along(const Costing& costing, const Line& line);

}  // namespace wend
