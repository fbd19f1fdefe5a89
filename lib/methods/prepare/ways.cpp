#include "prepare/ways.hpp"

#include "grid/thin_lines.hpp"

namespace wend {

void lay_ways(Terrain& terrain, Ways ways) {
  constexpr float kOpenSeaM = 100;
  const Frame& frame = terrain.frame;
  const auto dry = [&](Cell c) { return terrain.dry(c) && terrain.river.get(c, 0) <= kStream; };
  const auto open = [&](Cell c) { return dry(c) && ways.walls.get(c, 0) == 0; };
  Grid<std::uint8_t> drawn;
  Path opened;
  const auto lay = [&](const Path& cells, float friction, bool opens) {
    for (const Cell c : cells) {
      if (opens && !open(c)) opened.push_back(c);
      if (std::isnan(friction)) continue;
      if (drawn.empty()) drawn = frame.grid<std::uint8_t>(0);
      // Where two lines meet, the faster stays whole.
      terrain.friction[c] =
          std::exchange(drawn[c], 1) == 0 ? friction : std::min(terrain.friction[c], friction);
    }
  };
  const auto in_area = [&](Cell c) { return open(c) || !terrain.open(c); };
  for (const Ways::Way& way : ways.roads)
    lay(keep_to_bank(frame, way.line, in_area), way.friction, way.crosses);
  for (const Ways::Way& way : ways.passages) {
    const Path cells = span_cells(frame, way.line, open);
    for (const Cell c : raise_span(terrain.elevation, cells)) {
      if (terrain.water_depth.empty()) terrain.water_depth = frame.grid(0.0F);
      terrain.water_depth[c] = kOpenSeaM;
    }
    lay(cells, way.friction, true);
  }
  for (const Cell c : opened) {
    if (!ways.walls.empty()) ways.walls[c] = 0;
    if (!terrain.open(c) || dry(c)) continue;
    if (terrain.crossing.empty()) terrain.crossing = frame.grid(0.0F);
    terrain.crossing[c] = 1;
  }
  for (std::size_t i = 0; i < ways.walls.size(); ++i)
    if (ways.walls[i] != 0) terrain.elevation[i] = kNoData;
}

}  // namespace wend
