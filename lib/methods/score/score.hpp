#pragma once

#include "score/overlap.hpp"

namespace wend {

struct Score {
  double precision = 0;  ///< The share of generated length near a reference road.
  double recall = 0;     ///< The share of reference length near a generated road.
  double f1() const {
    return precision + recall > 0 ? 2 * precision * recall / (precision + recall) : 0;
  }
};

/// The buffer method: the fraction of each set's length that lies within the tolerance of the
/// other. Both sets should already be clipped to the same area.
Score score_lines(const Lines& generated, const Lines& reference, double tolerance_m);

/// The share of the area within the tolerance of a road, which is the precision of lines drawn
/// blindly. Measured along 600 evenly spaced lines.
double chance_precision(const Lines& reference, const Area& area, double tolerance_m);

}  // namespace wend
