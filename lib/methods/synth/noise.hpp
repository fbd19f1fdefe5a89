#pragma once

#include <cstdint>

#include "geometry/shapes.hpp"

namespace wend {

/// Endless terrain: Perlin noise summed over octaves. A height depends only on the place and these
/// values, so tiles meet without a seam.
struct Fbm {
  std::uint64_t seed = 1;
  int octaves = 8;
  double wavelength_m = 2500;  ///< Of the first octave.
  double relief_m = 300;  ///< Heights lie around half of this, and seldom beyond 0 and all of it.

  double operator()(Point p) const;
};

}  // namespace wend
