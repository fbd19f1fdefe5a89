#pragma once

#include <cstdint>
#include <functional>

#include "graph/network.hpp"

namespace wend {

struct GrowOptions {
  double starts_per_km2 = 10;
  double step_m = 10;
  double turn_rad = 0.09;
  double length_m = 1000;
  std::uint64_t seed = 1;
  std::optional<Line> starts;  ///< Instead of the scattered ones.
  double max_grade_percent =
      0;  ///< If given, each road makes for a bearing of its own within this grade.
};

/// The land, anywhere. Both are called from several threads.
struct Land {
  std::function<double(Point)> height;
  std::function<bool(Point, Point)>
      passable;  ///< Whether a road may run straight between two points.
};

/// The roads of Relf's contour method, which follow the contours until they meet another road or
/// something impassable.
///
/// Roads grow in lockstep from starts that depend only on the place and the seed, in a margin wide
/// enough that nothing beyond it can matter. So any two windows agree exactly where they overlap.
Network grow_roads(const Land& land, const Box& window, const GrowOptions& options);

/// In percent. Each step counts whole, as it was grown, though a junction may cut it short.
double steepest_step(const Land& land, const Line& line, double step_m);

/// Relf's own values suit his small, gentle hills. These are for real ground.
GrowOptions options_for_real_ground(double cell_size);

}  // namespace wend
