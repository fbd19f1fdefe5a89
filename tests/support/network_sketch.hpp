#pragma once

#include <vector>

#include "likelihood/terms.hpp"
#include "synth/synth.hpp"

namespace wend {

/// A few numbers that move when the network's roads do. They are the likelihood's terms for the
/// nearness of roads and of lanes on a made terrain, as means over each of six by six blocks.
inline std::vector<float> network_sketch() {
  constexpr int kBlocks = 6;
  constexpr int kBlockCells = 30;
  const Frame frame{kBlocks * kBlockCells, kBlocks * kBlockCells, {0, 16'200}, 90};
  const Terrain terrain = synthesise(frame, {.noise = {.wavelength_m = 5000, .relief_m = 700}});
  std::vector<float> means;
  road_terms(frame, likely_roads(terrain, scatter_towns(terrain, 60, 1)),
             [&](std::string_view name, const Grid<float>& values) {
               if (name != "road 60" && name != "lane 60") return;
               const std::size_t first = means.size();
               means.resize(first + kBlocks * kBlocks);
               values.for_each_cell([&](Cell c) {
                 means[first + c.y / kBlockCells * kBlocks + c.x / kBlockCells] +=
                     values[c] / (kBlockCells * kBlockCells);
               });
             });
  return means;
}

}  // namespace wend
