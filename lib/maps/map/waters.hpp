// Internal: may change in any release.
#pragma once

#include "geometry/layer.hpp"
#include "grid/terrain.hpp"

namespace wend {

/// A terrain's water as smooth polygons `water` and thin lines `rivers`, which stay sharp at any
/// zoom. A layer with no features is left out.
std::vector<Layer> water_layers(const Terrain& terrain);

}  // namespace wend
