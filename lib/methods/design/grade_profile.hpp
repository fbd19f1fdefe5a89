#pragma once

#include "design/costing.hpp"
#include "geometry/measure.hpp"

namespace wend {

/// Grades that meet at points of vertical intersection, each rounded by a parabola.
struct Profile {
  Line corners;  ///< Chainage and height, with the two ends.

  /// Half of it lies to each side of the corner; zero at the ends.
  double curve_m(std::size_t corner) const;
  /// Of the grade that ends at a corner.
  double slope_to(std::size_t corner) const {
    return (corners[corner].y - corners[corner - 1].y) /
           (corners[corner].x - corners[corner - 1].x);
  }
  /// The height, and the slope.
  Point at(double chainage) const;
  /// The metres of curve for each percent of change in grade, at the sharpest corner.
  double least_k() const;
};

/// The ground under a line, at equal steps from its start.
struct LongSection {
  double step_m;
  std::vector<GroundSample> samples;
  double length_m() const { return step_m * static_cast<double>(samples.size() - 1); }
};

/// The cheapest profile near some heights, given by chainage, that keeps a slope and the standard's
/// K. It is found by dynamic programming over steps of height, so it is the cheapest only among
/// those. Its corners are evenly spaced, and it may stray from those heights by a few times
/// `reach_m`.
Profile fit_profile(const Costing& costing, const LongSection& ground, const Line& heights,
                    double max_slope, double reach_m);

/// Takes out the corners that save little, so that long grades are left.
Profile simplified(const Costing& costing, const LongSection& ground, Profile profile,
                   double max_slope);

}  // namespace wend
