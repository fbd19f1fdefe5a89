#pragma once

#include <vector>

#include "graph/network.hpp"
#include "score/score.hpp"

namespace wend {

/// A fifth of the length.
struct ConfidenceBand {
  double share = 0;  ///< Of the length, with the surer fifths.
  double km = 0;
  double least_confidence = 0;
  double mean_confidence = 0;
  Score own;
  Score so_far;  ///< With the surer fifths.
};

/// The most confident fifth first. Empty unless all the roads have a confidence.
std::vector<ConfidenceBand> score_by_confidence(const std::vector<Road>& roads,
                                                const Lines& reference, double tolerance_m);

}  // namespace wend
