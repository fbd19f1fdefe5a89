#include "score/score.hpp"

#include "score/luck.hpp"

namespace wend {

Score score_lines(const Lines& generated, const Lines& reference, double tolerance_m) {
  return {matched_share(generated, SegmentIndex(reference, tolerance_m), tolerance_m),
          matched_share(reference, SegmentIndex(generated, tolerance_m), tolerance_m)};
}

double chance_precision(const Lines& reference, const Area& area, double tolerance_m) {
  return fraction_of_area_near(SegmentIndex(reference, tolerance_m), area, tolerance_m);
}

}  // namespace wend
