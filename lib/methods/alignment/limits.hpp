#pragma once

#include <array>

namespace wend {

/// What no finished road may exceed.
struct RoadLimits {
  double grade_percent = 0;  ///< Zero for no limits.
  /// With both of these at zero, the grade is that of the ground under the road. Otherwise it is
  /// that of the road's own heights, once it is engineered.
  double radius_m = 0;
  double earthwork_m = 0;  ///< The deepest cutting and highest embankment.
  /// How many steps are tried for each that a road needs, before it is given up; zero for all.
  int effort = 0;
  std::array<double, 2>
      lifts_m{};  ///< How far above the ground an engineered road starts and ends.

  bool any() const { return grade_percent > 0; }
  bool engineered() const { return radius_m > 0 || earthwork_m > 0; }
};

}  // namespace wend
