#pragma once

#include "geometry/layer.hpp"
#include "graph/road_graph.hpp"

namespace wend {

/// What a layer of roads says of its junctions by the names of its nodes, by Z-levels or by the
/// heights of its lines, with a note. There is one for each line of each feature, or none at all.
std::vector<std::vector<Topology>> topologies_of(const Layer& layer, const std::string& path);

}  // namespace wend
