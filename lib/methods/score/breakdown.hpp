#pragma once

#include <functional>
#include <span>

#include "access/coverage.hpp"
#include "score/pieces.hpp"

namespace wend {

// A score in parts, which add up to the whole.

/// What tables call the roads that lie in no zone.
constexpr const char* kNoZone = "(in no zone)";

struct ZoneScores {
  std::vector<ScoredLengths> zones;
  ScoredLengths outside;  ///< Of the roads in no zone.
  double doubled_m = 0;   ///< By how much the parts exceed the whole, since zones overlap.
};

/// Exact: the pieces are cut at the borders. A road along a border belongs to the zone on one side.
ZoneScores score_by_zone(const Agreement& agreement, std::span<const Zone> zones);

/// The squares of a side that any piece passes through, at multiples of that side, each named by
/// its south-west corner. Throws if the area would hold more than 100,000.
std::vector<Zone> squares_under(const Agreement& agreement, const Area& area, double side_m);

/// The roads on which some quantity is at least `from`, and less than `to`. Both are NaN for those
/// on which it is not known.
struct BandScore {
  double from = 0;
  double to = 0;
  ScoredLengths lengths{};
};

/// The bands between rising limits, of which the first is zero, and one above the last. Those
/// without roads are left out. `values_at` gives the quantity at samples `step_m` apart.
std::vector<BandScore> score_by_band(
    const Agreement& agreement, std::span<const double> limits, double step_m,
    const std::function<std::vector<double>(Line places)>& values_at);

/// The score at other tolerances, measured at 4,000 places on either set of roads.
std::vector<Score> score_by_tolerance(const Agreement& agreement,
                                      std::span<const double> tolerances_m,
                                      std::optional<double> max_angle_deg);

/// The generated roads that lie far from all that a reference has mapped.
struct Unmapped {
  double farther_than_m = 0;
  double fraction = 0;  ///< Of the generated length.
  /// The same, but for roads in a gap between mapped ways, which may well be empty country. Those
  /// count only if they are three times as far.
  double beyond_fraction = 0;
};

/// Far is three times the spacing of the mapped ways where there are any, and no less than five
/// tolerances or a 24th of the area's width.
Unmapped unmapped_part(const Agreement& agreement, const Lines& mapped, const Area& area,
                       double tolerance_m);

}  // namespace wend
