#include "read/buildings.hpp"

#include "core/text.hpp"
#include "io/osm.hpp"
#include "io/table.hpp"
#include "recognise/contents.hpp"
#include "recognise/tags.hpp"
#include "recognise/words.hpp"

namespace wend {

Layer read_building_layer(const std::string& source, const Window& window, const char* role) {
  Layer layer = is_osm(source)
                    ? read_tagged(source, window, role, Shape::kPolygon, "building", "*", "")
                    : layer_for(source, window, Role::kSettlement,
                                {{Shape::kPolygon, Shape::kPoint}, "buildings"});
  // A layer of many kinds of area says which are buildings.
  const auto is_building = [&](const Feature& feature) {
    return Tags(layer, feature).set("building");
  };
  if (is_osm(source) || std::ranges::any_of(layer.features, is_building))
    std::erase_if(layer.features, std::not_fn(is_building));
  return layer;
}

bool counts_people(const Layer& layer) {
  return std::ranges::any_of(layer.fields, [](const Field& field) {
    return words::in(field.name, words::kPeople) ||
           find_column({field.name}, split(words::kPopulationColumns, ' '));
  });
}

bool has_footprints(const std::string& source, const Window& window) {
  if (!is_osm(source) && (holds_raster(source) || is_table(source))) return false;
  const Layer layer = read_building_layer(source, window, nullptr);
  return !counts_people(layer) && !layer.polygons().empty();
}

Area read_buildings(const std::string& source, const Window& window) {
  constexpr double kHouseM = 10;
  Area footprints;
  for (const Feature& feature : read_building_layer(source, window, "buildings").features) {
    std::ranges::copy(feature.polygons, std::back_inserter(footprints));
    for (const Point p : feature.points)
      footprints.push_back(Box{p, p}.grown(kHouseM / 2).outline());
  }
  std::erase_if(footprints, [&](const Polygon& own) {
    return own.empty() || (!window.box.empty() && bounds(own).overlap(window.box).empty());
  });
  return footprints;
}

}  // namespace wend
