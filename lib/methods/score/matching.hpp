#pragma once

#include <optional>

#include "score/by_confidence.hpp"

namespace wend {

/// When a place on one road counts as lying on another.
struct Matching {
  double tolerance_m = 0;
  /// If given, the other road must also run the same way there, to within this angle.
  std::optional<double> max_angle_deg{};
};

/// A part of a line that matches all along, or nowhere.
struct MatchedStretch {
  Line line;
  bool matched = false;
};

/// A line's stretches in order. Exact: each segment is intersected with the capsule around every
/// segment near it.
std::vector<MatchedStretch> stretches_of(const Line& line, const SegmentIndex& others,
                                         const Matching& matching);

/// The fraction of the lines' length that matches; zero if they have none.
double matched_fraction(const Lines& lines, const SegmentIndex& others, const Matching& matching);

/// Whether a place on a road that runs in the direction `way` matches.
bool matches(Point place, Point way, const SegmentIndex& others, const Matching& matching);

/// The score of each fifth of the roads, most confident first; empty unless all have a confidence.
std::vector<ConfidenceBand> score_by_confidence(const std::vector<Road>& roads,
                                                const Lines& reference, const Matching& matching);

/// What is left of each line, longest first, when one carriageway of a divided road is dropped:
/// whatever runs parallel to a longer line within `width_m`. Each comes with its line's number.
std::vector<std::pair<int, Line>> undivided(const Lines& lines, double width_m);

}  // namespace wend
