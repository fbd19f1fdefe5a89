// Internal: may change in any release.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <vector>

#include "alignment/alignment.hpp"
#include "alignment/grade_line.hpp"
#include "alignment/limits.hpp"
#include "geometry/segment_index.hpp"

namespace wend {

/// Under a hard limit, so much more road is built to save a hairpin.
constexpr double kHairpinWorthM = 3200;

/// How often the search for a line is made, each time with more freedom.
constexpr int kAttempts = 4;

/// The limits of a network whose roads may fall back on a lower standard.
struct Standards {
  RoadLimits usual;
  RoadLimits lesser{};

  RoadLimits of(const Road& road) const {
    RoadLimits limits = road.lesser ? lesser : usual;
    limits.lifts_m = road.lifts_m;
    return limits;
  }
  /// How far a junction may lie above or below the ground.
  double most_lift_m() const { return (lesser.any() ? lesser : usual).earthwork_m / 1.5; }
  /// The longest line that may stand for a road before a lower standard serves it better.
  double longest_m(const Road& road) const {
    return lesser.any() && !road.lesser ? 1.5 * length(road.line) + 2 * usual.radius_m : kInfinity;
  }
};

/// `enforce_limits`, with each road held to its own standard.
std::vector<int> enforce_standards(const Terrain& terrain, std::vector<Road>& roads,
                                   const Standards& standards);

/// A line near `guide` and within the limits, from any of the starts to any of the goals, that
/// meets the other roads only at its ends.
std::optional<Line> road_between(const Terrain& terrain, const Line& guide,
                                 std::span<const Terminal> starts, std::span<const Terminal> goals,
                                 const SegmentIndex& others, RoadLimits limits, int attempt);

/// Rounds the corners of the new roads, wherever they then still keep the limits, if any.
void round_bends(const Terrain& terrain, std::vector<Road>& roads, const RoadLimits& limits);

/// How far such a line may stray from its guide.
double leeway_m(const Terrain& terrain, const RoadLimits& limits, int attempt);

/// The numbers of the roads that are to be removed.
/// What one search for a line within a grade may hold.
constexpr double kGradeLineBytes = 45e6;

/// Lays the `failed` roads again, and those with many hairpins, between whichever points of the
/// roads at their two ends serve best. Roads keep their numbers, but may be cut. Returns those that
/// have become needless or have no line. Lines that could not be bettered are kept in `tried`.
std::vector<int> realign(const Terrain& terrain, std::vector<Road>& roads,
                         const std::vector<int>& failed, const Standards& standards,
                         std::set<Line>& tried);

}  // namespace wend
