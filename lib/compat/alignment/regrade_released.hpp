#pragma once

#include "alignment/regrade.hpp"

namespace wend {

/// A line within the limits that meets the other roads only at its ends, if one is found.
std::optional<Line> road_between(const Terrain& terrain, Point from, Point to,
                                 const SegmentIndex& others, const RoadLimits& limits);

}  // namespace wend
