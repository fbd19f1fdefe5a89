// Internal: may change in any release.
#pragma once

#include <cstdint>

#include "grid/frame.hpp"

namespace wend {

/// Multiplies the friction by seeded noise that is smooth over `wave_cells`. Its logarithm lies
/// within `spread` of zero.
void perturb(Grid<float>& friction, const Frame& frame, std::uint64_t seed, double wave_cells,
             double spread);

}  // namespace wend
