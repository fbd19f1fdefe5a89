#pragma once

#include "score/hatching.hpp"
#include "score/pieces.hpp"

namespace wend {

// How much of a score is luck, and how sure it is. Both depend on the seed, and not on the threads.

/// The precision of roads that are drawn at random, measured along 600 lines across the area.
double fraction_of_area_near(const SegmentIndex& roads, const Area& area, double tolerance_m);

/// A shift test, as is used for two point patterns: the generated roads are moved by 3 to 8
/// tolerances in some direction, and wrapped round within the area. They keep their length and
/// their shape, and lose only their place.
class ShiftTest {
 public:
  ShiftTest(const Area& area, std::uint64_t seed);

  /// The mean F1 of 24 such copies, each measured at 2,000 places on either set of roads.
  double chance_f1(const Agreement& agreement, const Matching& matching) const;

 private:
  struct Shift {
    Hatching hatching;
    double tolerances;
  };
  std::vector<Shift> shifts_;
};

/// Bounds 90% of some values.
struct Interval {
  double low = 0;
  double high = 0;
};

/// A block bootstrap with percentile intervals. Roads near each other succeed and fail together,
/// so whole squares of the area are drawn again with replacement, 1,000 times.
class BlockBootstrap {
 public:
  /// The area has about a hundred blocks. They are larger if that would make them less than eight
  /// tolerances wide, but there are at least about sixteen.
  BlockBootstrap(const Area& area, double tolerance_m, std::uint64_t seed);

  Interval f1(const Agreement& agreement) const;
  /// The first's F1 less the second's, with the same blocks drawn for both.
  Interval f1_difference(const Agreement& first, const Agreement& second) const;

 private:
  Point corner_;
  double side_m_;
  std::uint64_t seed_;
};

}  // namespace wend
