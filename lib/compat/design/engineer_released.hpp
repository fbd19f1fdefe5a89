#pragma once

#include "design/engineer.hpp"

namespace wend {

/// Gives a network's roads a vertical profile and, as the standard allows, bridges and tunnels
/// where they are cheaper than the stretch they cut off; with `smooth`, clothoid curves too. Every
/// road keeps its ends, so junctions stay joined, and its course decides its grade and radius.
std::vector<Road> engineer(const Terrain& terrain, const RoadStandard& standard,
                           const std::vector<Road>& roads, bool smooth);

/// Whether a road along these corners can be given curves and heights within the limits.
inline bool can_engineer(const Terrain& terrain, const Line& corners, const RoadLimits& limits) {
  return plain_alignment(terrain, corners, limits).has_value();
}

/// Gives a centre line its vertical profile, with its ends `lifts_m` above the ground, and finds
/// its bridges and tunnels. `planned` is the structure of the step that ends at each corner.
Alignment raise_profile(const Terrain& terrain, const RoadStandard& standard, const Line& corners,
                        const std::vector<Structure>& planned, std::vector<Station> stations,
                        double max_grade_percent, std::array<double, 2> lifts_m = {});

}  // namespace wend
