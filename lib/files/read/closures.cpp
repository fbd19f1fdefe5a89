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
Area flooded(const std::string& source, Frame frame, double depth_m) {
  constexpr double kDeepestM = 1000;
  constexpr double kMostCells = 2e7;
  if (frame.cells() == 0)
    throw UsageError("`closed` {} is a raster, which needs `terrain` and its people", source);
  const double own_m =
      RasterLayer(source, frame, Role::kWater, kDeepestM).tiles().front().resolution_m();
  const int parts = static_cast<int>(std::max(
      1.0, std::min(std::round(frame.cell_size / own_m), std::sqrt(kMostCells / frame.cells()))));
  frame = {parts * frame.width, parts * frame.height, frame.top_left, frame.cell_size / parts,
           frame.crs};
  const RasterLayer layer(source, frame, Role::kWater, kDeepestM);
  const auto metres = layer.unit().empty() ? 1 : metres_in(layer.unit());
  if (!metres)
    throw Error("{0} is in '{1}', which is no unit of depth; name one, as in '{0}|unit=m'",
                layer.source().path, layer.unit());
  layer.record(layer.unit().empty() ? "m" : layer.unit());
  const Grid<float> deep = layer.read(
      [&](float depth) { return depth * metres.value_or(1) > depth_m * (1 + 1e-6) ? 1.0F : 0.0F; },
      Raster::Resampling::kAverage);
  return region_of(frame, Band("flood", [&](Cell c) { return deep[c] >= 0.5 ? 0.0F : 1.0F; }), 0.5);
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
