// Internal: may change in any release.
#pragma once

#include "grow/grow.hpp"

namespace wend {

/// Grows roads under a grade limit on the whole of a terrain, links the parts that did not meet,
/// and leaves out the scraps that cannot be linked. The window only clips, so windows agree.
/// Roads from the user's own starts are left as they grew.
Network grow_network(const Terrain& terrain, const Land& land, const Box& window,
                     const GrowOptions& options);

}  // namespace wend
