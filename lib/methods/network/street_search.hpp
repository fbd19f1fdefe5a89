#pragma once

#include "grid/terrain.hpp"
#include "network/footprint_index.hpp"

namespace wend {

/// A smooth line between the ends of a stretch, and within `margin_m` of its bounds, that keeps to
/// the widest gaps between the buildings. It crosses none of the `others`, and keeps apart from
/// them. Empty if there is no such line.
Line line_between_buildings(const Line& stretch, double margin_m, const Terrain& terrain,
                            const FootprintIndex& buildings, const Lines& others);

}  // namespace wend
