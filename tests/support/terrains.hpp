#pragma once

#include <string>
#include <vector>

#include "core/random.hpp"
#include "grid/filters.hpp"
#include "grid/terrain.hpp"
#include "synth/synth.hpp"

namespace wend {

inline Frame square_frame(int width, int height, double cell_size = 10) {
  return {width, height, {0, height * cell_size}, cell_size, ""};
}

/// `height(x, y)` in metres.
template <class Height>
Terrain terrain_of(const Frame& frame, Height height) {
  return {frame, tabulate(frame, [&](Cell c) {
            return static_cast<float>(height(frame.centre(c).x, frame.centre(c).y));
          })};
}

inline Terrain plain(int width, int height, double cell_size = 10) {
  return terrain_of(square_frame(width, height, cell_size), [](double, double) { return 100; });
}

inline Terrain hills(int size, std::uint64_t seed, double relief_m = 300, double cell_size = 10) {
  return synthesise(square_frame(size, size, cell_size),
                    {.noise = {seed, 6, size * cell_size / 2, relief_m}});
}

/// A digit is that many tens of metres, # is nodata, ~ deep water and T forest.
inline Terrain sketch(const std::vector<std::string>& rows, double cell_size = 100) {
  const Frame frame =
      square_frame(static_cast<int>(rows[0].size()), static_cast<int>(rows.size()), cell_size);
  const auto where = [&](char wanted, float value) {
    return tabulate(frame, [&](Cell c) { return rows[c.y][c.x] == wanted ? value : 0; });
  };
  const auto height = [&](Cell c) {
    const char mark = rows[c.y][c.x];
    if (mark == '#') return kNoData;
    return mark >= '0' && mark <= '9' ? 10.0F * static_cast<float>(mark - '0') : 0;
  };
  return {frame, tabulate(frame, height), where('~', 80), {}, where('T', 1)};
}

inline void scatter_blocks(Terrain& terrain, double share, std::uint64_t seed) {
  Random random(seed);
  for (float& height : terrain.elevation)
    if (random.uniform() < share) height = kNoData;
}

inline Town town_at(const Terrain& terrain, Cell c, double population = 1000, bool major = true) {
  return {std::to_string(c.x) + "," + std::to_string(c.y), terrain.frame.centre(c), population,
          major};
}

/// By dense sampling, apart from the code under test.
inline bool stays_on_open_ground(const Terrain& terrain, const Line& line) {
  const Line dense = resample(line, terrain.frame.cell_size / 37.3);
  return std::ranges::all_of(dense, [&](Point p) {
    return terrain.open(terrain.frame.cell_at(p + Point{1e-7, 1e-7})) ||
           terrain.open(terrain.frame.cell_at(p - Point{1e-7, -1e-7}));
  });
}

}  // namespace wend
