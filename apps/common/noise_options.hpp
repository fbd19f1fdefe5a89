#pragma once

#include "common/tool.hpp"
#include "synth/noise.hpp"

namespace wend {

/// The same flags give wend synth and wend grow the same endless terrain.
inline void add_noise_options(Tool& tool, Fbm& noise, std::optional<double>& sea_level_m) {
  tool.number("relief", noise.relief_m, "M", "made terrain: about its range of heights")
      .range(0, 1e5);
  tool.number("wavelength", noise.wavelength_m, "M", "fbm: the size of the largest hills")
      .range(1, 1e9);
  tool.number("octaves", noise.octaves, "N", "fbm: levels of detail").range(1, 20);
  tool.number("sea-level", sea_level_m, "M", "made terrain: lower ground is under water")
      .range(-1e5, 1e5);
  tool.seed(noise.seed);
}

}  // namespace wend
