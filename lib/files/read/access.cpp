#include "read/access.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "grid/filters.hpp"
#include "read/proposals.hpp"
#include "read/road_lines.hpp"
#include "recognise/contents.hpp"
#include "recognise/raster_layer.hpp"
#include "recognise/words.hpp"

namespace wend {

std::vector<Zone> read_zones(const std::string& source, const Frame& frame,
                             const std::string& name_field) {
  const Layer layer =
      layer_for(source, {frame.crs, frame.box()}, Role::kBoundary, {{Shape::kPolygon}, "zones"});
  auto field = layer.find({name_field.empty() ? "name" : name_field});
  if (!field && !name_field.empty())
    throw Error("{} has no field '{}'; it has: {}", source, name_field, layer.field_names());
  // Otherwise the text field that tells the most zones apart, and of those one that is called a
  // name.
  std::pair<std::size_t, bool> best;
  for (std::size_t i = 0;
       !layer.find({name_field.empty() ? "name" : name_field}) && i < layer.fields.size(); ++i) {
    if (layer.fields[i].type != Field::Type::kText) continue;
    std::set<std::string> values;
    for (const Feature& zone : layer.features) values.insert(to_text(zone.values[i]));
    const bool named = words::in(layer.fields[i].name, words::kName);
    const std::pair merit(named ? 2 * values.size() : values.size(), named);
    if (merit > best) std::tie(best, field) = std::pair(merit, i);
  }
  std::vector<Zone> zones;
  for (const Feature& zone : layer.features)
    if (!zone.polygons.empty())
      zones.push_back({field ? to_text(zone.values[*field]) : std::to_string(zones.size() + 1),
                       dissolve(zone.polygons)});
  if (zones.empty()) throw Error("{} has no polygons on this terrain", source);
  return zones;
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
