#include "read/closures.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "io/raster_output.hpp"
#include "read/locations.hpp"
#include "recognise/contents.hpp"
#include "recognise/raster_layer.hpp"

namespace wend {

namespace {
/// On cells as fine as the raster's own, since a road is closed by water that is narrower than the
/// terrain's.
Area flooded(const std::string& source, const Frame& frame, double depth_m) {
  constexpr double kDeepestM = 1000;
  constexpr int kBlockSide = 2000;  // The fine cells that are held at once.
  if (frame.cells() == 0)
    throw UsageError("`closed` {} is a raster, which needs `terrain` and its people", source);
  const RasterLayer layer(source, frame, Role::kWater, kDeepestM);
  const std::set<float> classes = layer.chosen_classes();
  const auto metres = layer.unit().empty() || !classes.empty() ? 1 : metres_in(layer.unit());
  if (!metres)
    throw Error("{0} is in '{1}', which is no unit of depth; name one, as in '{0}|unit=m'",
                layer.source().path, layer.unit());
  layer.record(!classes.empty() ? "classes" : layer.unit().empty() ? "m" : layer.unit());
  const auto is_flood = [&](float value) {
    return (classes.empty() ? value * metres.value_or(1) > depth_m * (1 + 1e-6)
                            : classes.contains(value))
               ? 1.0F
               : 0.0F;
  };
  const int parts = static_cast<int>(std::clamp<double>(
      std::round(frame.cell_size / layer.tiles().front().resolution_m()), 1, kBlockSide));
  const int side = kBlockSide / parts;
  Area area;
  for (Cell first; first.y < frame.height; first.y += side)
    for (first.x = 0; first.x < frame.width; first.x += side) {
      const Frame block = frame.part(first, {std::min(first.x + side, frame.width) - 1,
                                             std::min(first.y + side, frame.height) - 1});
      if (std::ranges::all_of(layer.tiles(),
                              [&](const Raster& tile) { return tile.patch_over(block).empty(); }))
        continue;
      const Frame fine{parts * block.width, parts * block.height, block.top_left,
                       block.cell_size / parts, block.crs};
      const Grid<float> deep = layer.on(fine).read(is_flood, Raster::Resampling::kAverage);
      std::ranges::move(
          region_of(fine, Band("flood", [&](Cell c) { return deep[c] >= 0.5 ? 0.0F : 1.0F; }), 0.5),
          std::back_inserter(area));
    }
  return area;
}

}  // namespace

Feature read_closures(const std::string& source, const Window& window, const Frame& frame,
                      double depth_m) {
  Feature all;
  if (holds_raster(source))
    all.polygons = flooded(source, frame, depth_m);
  else
    for (const Layer& layer : read_shapes(source, window))
      for (const Feature& feature : layer.features) {
        std::ranges::copy(feature.points, std::back_inserter(all.points));
        std::ranges::copy(feature.lines, std::back_inserter(all.lines));
        std::ranges::copy(feature.polygons, std::back_inserter(all.polygons));
      }
  if (all.points.empty() && all.lines.empty() && all.polygons.empty())
    note("{} closes nothing on this terrain", source);
  return all;
}

}  // namespace wend
