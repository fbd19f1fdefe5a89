#pragma once

#include "core/memory.hpp"
#include "grid/terrain.hpp"
#include "synth/noise.hpp"

namespace wend {

struct SynthOptions {
  std::string method = "fbm";  ///< fbm or diamond-square.
  Fbm noise;                   ///< Its seed and relief serve both methods.
  double roughness = 0.5;      ///< Diamond-square: the share of displacement kept at each halving.
  bool mountain = false;       ///< Diamond-square: one peak in the middle.
  std::optional<double> sea_level_m;
  double forest = 0;  ///< About this share of the land is wooded.
};

Terrain synthesise(const Frame& frame, const SynthOptions& options);

/// Towns on low, level ground, kept apart, with populations by Zipf's law. Fewer if the land is
/// full.
std::vector<Town> scatter_towns(const Terrain& terrain, int count, std::uint64_t seed);

/// The heights, water and vegetation, and as many grids again while they are worked out.
constexpr Footprint kSynthFootprint{6 * kGridBytes, 0};

}  // namespace wend
