#pragma once

#include <array>

#include "read/reference.hpp"
#include "read/scoring.hpp"
#include "score/luck.hpp"
#include "tools/requests.hpp"

namespace wend {

/// Holds networks against the real roads of one area, and makes the rows of their scores.
class Judge {
 public:
  /// Roads as a whole, the major ones and the minor ones.
  using ByClass = std::array<RoadParts, 3>;

  /// `any_given` says whether a network will have roads that it was given.
  Judge(const ScoreRequest& request, const Area& area, const Reference& reference, bool any_given);

  const std::vector<std::string>& major_classes() const { return major_classes_; }
  bool is_classed() const { return !major_classes_.empty(); }
  const RoadParts& all_sought() const { return sought_[0]; }
  Matching matching(double tolerance_m) const { return {tolerance_m, request_.max_angle_deg}; }

  /// Of all a network's new roads.
  Agreement agreement(const Generated& generated, double tolerance_m) const;

  /// For all roads, whose agreement is given, then for the major ones and the minor ones. If
  /// the network has lanes or trails, their rows follow, and one for all its ways.
  std::vector<Summary> rows(const Generated& generated, const Agreement& whole,
                            double tolerance_m) const;

  /// A row for each network. All are held against the same real roads: those that none of them was
  /// given. `theirs` has the real routes.
  std::vector<Summary> comparison(const std::vector<Generated>& networks, const Network& theirs,
                                  double tolerance_m) const;

 private:
  BlockBootstrap bootstrap(double tolerance_m) const { return {area_, tolerance_m, request_.seed}; }

  /// Of one class of roads, or of all. Only that of all knows the lesser roads.
  Agreement agreement(const RoadParts& generated, std::size_t row, const Lines& given,
                      double tolerance_m) const;

  /// One row of the scores.
  Summary row_of(const std::string& kind, const std::string& against, const Agreement& agreement,
                 double on_lesser_m, double tolerance_m) const;

  /// Lanes against real lanes, trails against tracks and paths, and all ways against all.
  std::vector<Summary> rows_by_kind(const Generated& generated, double tolerance_m) const;

  /// What luck would give, and how sure the F1 is.
  Summary doubts(const Agreement& agreement, double tolerance_m) const;

  const ScoreRequest& request_;
  const Area& area_;
  const Reference& reference_;
  std::vector<std::string> major_classes_;
  ByClass sought_;
  SegmentIndex unscored_;
  ShiftTest shifts_;
};

}  // namespace wend
