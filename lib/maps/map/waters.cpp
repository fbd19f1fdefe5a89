#include "map/waters.hpp"

#include "graph/tracing.hpp"
#include "io/raster_output.hpp"
#include "reach/bands.hpp"

namespace wend {

std::vector<Layer> water_layers(const Terrain& terrain) {
  const Frame& frame = terrain.frame;
  const auto is_wide = [&](Cell c) { return terrain.open(c) && wide_depth(terrain, c) > 0; };
  Layer water{"water", Shape::kPolygon};
  if (!terrain.water_depth.empty())
    for (const Polygon& polygon :
         region_of(frame, Band("water", [&](Cell c) { return is_wide(c) ? 0 : kNoData; })))
      water.features.push_back({.polygons = smooth_outline({polygon}, frame)});
  Layer rivers{"rivers", Shape::kLine};
  if (!terrain.river.empty()) {
    auto kept = frame.grid<std::uint8_t>(0);
    const auto offshore = [&](Cell c) {
      return std::ranges::all_of(
          std::array{Cell{}, Cell{1, 0}, Cell{-1, 0}, Cell{0, 1}, Cell{0, -1}},
          [&](Cell o) { return is_wide(c + o); });
    };
    kept.for_each_cell(
        [&](Cell c) { kept[c] = terrain.river[c] > 0 && terrain.open(c) && !offshore(c) ? 1 : 0; });
    // Only the corners of staircases go, or a line would wear away from its end.
    const auto on = [&](Cell c) { return kept.get(c, 0) != 0; };
    kept.for_each_cell([&](Cell c) {
      if (on(c) && (on(c + Cell{1, 0}) || on(c - Cell{1, 0})) &&
          (on(c + Cell{0, 1}) || on(c - Cell{0, 1})) && removable(kept, c))
        kept[c] = 0;
    });
    for (Road& river : trace_lines(frame, kept, terrain.elevation))
      rivers.features.push_back({.lines = {std::move(river.line)}});
  }
  std::vector<Layer> layers{std::move(water), std::move(rivers)};
  std::erase_if(layers, [](const Layer& layer) { return layer.features.empty(); });
  return layers;
}

}  // namespace wend
