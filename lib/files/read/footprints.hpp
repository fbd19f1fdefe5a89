#pragma once

#include "villages/buildings.hpp"

namespace wend {

/// Kinds of building from a table with `width` and `depth` in metres, or from a polygon layer whose
/// fronts face south. Either may give `name`, `clearance` and `weight`.
std::vector<BuildingType> read_footprints(const std::string& source);

}  // namespace wend
