#pragma once

#include "graph/network.hpp"

namespace wend {

/// The busiest corridors of a count of paths, as noded lines with the count as their flow. They
/// hold about `fraction` of the trodden cells: the busiest ones, thinned to their crests.
Network busiest_corridors(const Terrain& terrain, const Grid<float>& paths, double fraction);

}  // namespace wend
