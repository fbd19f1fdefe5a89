#include "score/by_confidence.hpp"

#include <algorithm>

#include "score/matching.hpp"

namespace wend {

std::vector<ConfidenceBand> score_by_confidence(const std::vector<Road>& roads,
                                                const Lines& reference, const Matching& matching) {
  constexpr int kBands = 5;
  if (std::ranges::any_of(roads, [](const Road& road) { return road.confidence < 0; })) return {};
  const double total_m = length(lines_of(roads));
  const std::vector<int> ranked =
      order_by(roads.size(), [&](int i) { return -roads[i].confidence; });
  const SegmentIndex real(reference, matching.tolerance_m);
  const auto score_of = [&](const Lines& lines) {
    return Score{matched_fraction(lines, real, matching),
                 matched_fraction(reference, SegmentIndex(lines, matching.tolerance_m), matching)};
  };
  std::vector<ConfidenceBand> bands;
  Lines surer;
  double done_m = 0;
  auto next = ranked.begin();
  for (int fifth = 1; fifth <= kBands; ++fifth) {
    Lines own;
    ConfidenceBand band;
    // A road belongs to the fifth that holds its middle.
    for (; next != ranked.end() &&
           (fifth == kBands || done_m + length(roads[*next].line) / 2 <= total_m * fifth / kBands);
         ++next) {
      const Road& road = roads[*next];
      own.push_back(road.line);
      done_m += length(road.line);
      band.km += length(road.line) / 1000;
      band.mean_confidence += road.confidence * length(road.line) / 1000;
      band.least_confidence = road.confidence;
    }
    if (band.km == 0) continue;
    surer.insert(surer.end(), own.begin(), own.end());
    band.share = done_m / total_m;
    band.mean_confidence /= band.km;
    band.own = score_of(own);
    band.so_far = score_of(surer);
    bands.push_back(band);
  }
  return bands;
}

std::vector<ConfidenceBand> score_by_confidence(const std::vector<Road>& roads,
                                                const Lines& reference, double tolerance_m) {
  return score_by_confidence(roads, reference, Matching{tolerance_m});
}

}  // namespace wend
