#pragma once

#include <memory>

#include "score/matching.hpp"

namespace wend {

/// Lines that remember which road each is a part of.
struct RoadParts {
  Lines lines;
  std::vector<int> roads;

  void add(Line line, int road) {
    lines.push_back(std::move(line));
    roads.push_back(road);
  }
};

/// For lines whose roads do not matter.
inline RoadParts parts_of(const Lines& lines) { return {lines, std::vector<int>(lines.size())}; }

/// What a piece of road lies on: a road of the other set, a real road that is not scored, or none.
enum class Finding : std::uint8_t { kMatch, kLesser, kNone };

struct Piece {
  Line line;
  int road = 0;
  Finding finding = Finding::kNone;
  double length_m = 0;
};

/// Generated and real roads, each cut wherever its finding changes, and an index of either set.
struct Agreement {
  std::vector<Piece> generated;
  std::vector<Piece> real;
  std::shared_ptr<const SegmentIndex> near_generated = std::make_shared<SegmentIndex>(Lines(), 0);
  std::shared_ptr<const SegmentIndex> near_real = near_generated;
};

/// The buffer method, exactly. `lesser` holds the real roads that are not scored, if any.
Agreement agreement_of(const RoadParts& generated, const RoadParts& real, const Matching& matching,
                       const SegmentIndex* lesser = nullptr);

/// The metres from which a score is made, for all roads or for a part of them. Parts add up.
struct ScoredLengths {
  double generated_m = 0;
  double matched_m = 0;
  double on_lesser_m = 0;
  double real_m = 0;
  double found_m = 0;

  void add(bool is_real, Finding finding, double metres);
  ScoredLengths& operator+=(const ScoredLengths& more);
  bool empty() const { return generated_m + real_m == 0; }
  /// A fraction of no length is zero.
  Score score() const;
};

ScoredLengths lengths_of(const Agreement& agreement);

/// A short part of a piece, which stands at its middle.
struct PieceSample {
  Point at;
  Point way;  ///< The direction of the road.
  double length_m;
  int piece;
};

/// Each piece in equal parts of at most `step_m`, and in `least` parts or more.
std::vector<PieceSample> samples_of(const std::vector<Piece>& pieces, double step_m, int least = 1);

/// So many samples at equal steps along all pieces together.
std::vector<PieceSample> even_samples_of(const std::vector<Piece>& pieces, int count);

Lines lines_of(const std::vector<Piece>& pieces);

/// Each piece's mean distance from some lines, by samples `step_m` apart; NaN if there are none.
std::vector<double> mean_distances(const std::vector<Piece>& pieces, const SegmentIndex& others,
                                   double step_m);

}  // namespace wend
