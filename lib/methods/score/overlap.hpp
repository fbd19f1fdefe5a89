#pragma once

#include "geometry/segment_index.hpp"

namespace wend {

/// Lines cut where they come within a tolerance of others, or leave it.
struct Overlap {
  Lines matched;
  Lines unmatched;
};

/// Exact: each segment is intersected with the capsule around every segment near it.
Overlap overlap(const Lines& lines, const SegmentIndex& others, double tolerance_m);

/// The share of the lines' length within the tolerance of the others; zero if they have none.
double matched_share(const Lines& lines, const SegmentIndex& others, double tolerance_m);

/// Keeps one carriageway of a divided road: drops what runs parallel to a longer line, within
/// `width_m` of it.
Lines undivide(const Lines& lines, double width_m);

}  // namespace wend
