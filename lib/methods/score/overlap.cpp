#include "score/overlap.hpp"

#include "score/matching.hpp"

namespace wend {

Overlap overlap(const Lines& lines, const SegmentIndex& others, double tolerance_m) {
  Overlap result;
  for (const Line& line : lines)
    for (MatchedStretch& stretch : stretches_of(line, others, {tolerance_m}))
      (stretch.matched ? result.matched : result.unmatched).push_back(std::move(stretch.line));
  return result;
}

double matched_share(const Lines& lines, const SegmentIndex& others, double tolerance_m) {
  return matched_fraction(lines, others, {tolerance_m});
}

Lines undivide(const Lines& lines, double width_m) {
  Lines kept;
  for (auto& [number, line] : undivided(lines, width_m)) kept.push_back(std::move(line));
  return kept;
}

}  // namespace wend
