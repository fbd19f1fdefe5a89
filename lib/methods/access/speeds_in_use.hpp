#pragma once

#include "access/speeds.hpp"
#include "geometry/layer.hpp"
#include "graph/road_graph.hpp"

namespace wend {

/// A table of the speeds that a study assumes: those of each class of road, as a mean by length,
/// and those of the ground.
Layer speeds_in_use(const RoadGraph& roads, const Speeds& ground);

}  // namespace wend
