#include "read/access.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "grid/filters.hpp"
#include "read/proposals.hpp"
#include "read/road_lines.hpp"
#include "read/zones.hpp"
#include "recognise/contents.hpp"
#include "recognise/raster_layer.hpp"
#include "recognise/words.hpp"

namespace wend {

std::vector<Zone> read_zones(const std::string& source, const Frame& frame,
                             const std::string& name_field) {
  return read_zones_in(source, {frame.crs, frame.box()}, name_field);
}

void mark_urban(Grid<std::uint8_t>& marks, const std::string& source, const Frame& frame) {
  if (!holds_raster(source)) {
    for (const Polygon& polygon :
         layer_for(source, {frame.crs, frame.box()}, Role::kSettlement, {{Shape::kPolygon}})
             .polygons())
      for_each_cell_in(frame, polygon, [&](Cell c) { marks[c] |= kUrban; });
    return;
  }
  const RasterLayer layer(source, frame, Role::kSettlement);
  const std::set<float> classes = layer.chosen_classes();
  if (classes.empty() && layer.survey().values().size() > 2)
    throw Error("{0} is no mask; list its urban classes, as in '{0}|classes=22,23,30'",
                layer.source().path);
  layer.record(classes.empty() ? "mask" : "classes");
  const Grid<float> urban = layer.read(
      [&](float value) {
        return (classes.empty() ? value > 0 : classes.contains(value)) ? 1.0F : 0.0F;
      },
      Raster::Resampling::kAverage);
  for (std::size_t i = 0; i < marks.size(); ++i)
    if (urban[i] >= 0.5F) marks[i] |= kUrban;
}

}  // namespace wend
