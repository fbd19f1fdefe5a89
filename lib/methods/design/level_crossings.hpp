#pragma once

#include "graph/network.hpp"

namespace wend {

/// Where each of some roads with heights crosses another, with too little room to pass over or
/// under it. The keys are those of `cut_line`. `scale_m` is the length of a typical step.
std::vector<std::map<double, Point>> level_crossings(const std::vector<Road>& pieces,
                                                     double scale_m);

/// Makes a junction of each level crossing.
std::vector<Road> joined_where_they_cross(const std::vector<Road>& pieces, double scale_m);

}  // namespace wend
