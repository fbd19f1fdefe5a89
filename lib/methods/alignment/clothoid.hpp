#pragma once

#include <functional>

#include "geometry/shapes.hpp"

namespace wend {

/// A point of a road's centre line.
struct Station {
  Point at;
  double chainage = 0;
  double curvature = 0;  ///< 1/m, positive to the left.
  double corner =
      0;  ///< How far along the corners it is: 2.5 is midway from the third to the fourth.
};

struct CurveOptions {
  double min_radius_m = 0;
  double max_offset_m =
      kInfinity;  ///< How far a curve may cut its corner, unless the radius needs more.
  double spacing_m = 5;
  std::function<bool(Point, Point)> clear = [](Point, Point) { return true; };
};

struct Curve {
  std::vector<Station> stations;  ///< Evenly spaced, from the first corner to the last.
  double tightest_radius_m = kInfinity;
  std::vector<std::size_t> too_tight{};   ///< Corners with no room for the least radius.
  std::vector<std::size_t> obstructed{};  ///< Corners whose tightest curve is not clear.
};

/// Rounds each corner of a line with a clothoid, an arc and a clothoid, so that curvature is
/// continuous and linear in length throughout.
Curve fit_clothoids(const Line& corners, const CurveOptions& options);

}  // namespace wend
