// Internal: may change in any release.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "grid/terrain.hpp"

namespace wend {

/// How a road is pegged out on the ground.
struct GradeLineParameters {
  double slope = 0;        ///< The steepest rise over run.
  double radius_m = 0;     ///< Each corner leaves room for such a curve.
  double earthwork_m = 0;  ///< How far the road may lie above or below the ground.
  double step_m = 0;
  double corridor_m = 0;  ///< How far it may stray from its guide.
  std::function<bool(Point, Point)> clear;
  int effort = 0;  ///< See `RoadLimits`.
  /// The length of road that is worth building to save a hairpin, so that it climbs in long legs.
  double hairpin_m = 0;
};

/// The corners of a road between the ends of `guide`, and near it, that is nowhere too steep. It is
/// found as a surveyor would: step by step along the hillside at the ruling grade, with a hairpin
/// where it has strayed too far. A* chooses among the steps; it may miss a way that exists.
std::optional<Line> grade_line(const Terrain& terrain, const Line& guide,
                               const GradeLineParameters& parameters);

/// A place where a road may start or end, and how far above the ground it lies there.
struct Terminal {
  Point at;
  double lift_m = 0;
};

/// A grade line from any of the starts to any of the goals, all of which lie near the guide.
std::optional<Line> grade_line(const Terrain& terrain, const Line& guide,
                               const GradeLineParameters& parameters,
                               std::span<const Terminal> starts, std::span<const Terminal> goals);

}  // namespace wend
