#include "read/buildings.hpp"

#include "io/osm.hpp"
#include "recognise/contents.hpp"
#include "recognise/tags.hpp"

namespace wend {

Area read_buildings(const std::string& source, const Window& window) {
  constexpr double kHouseM = 10;
  const Layer layer = is_osm(source) ? read_tagged(source, window, "buildings", Shape::kPolygon,
                                                   "building", "*", "")
                                     : layer_for(source, window, Role::kSettlement,
                                                 {{Shape::kPolygon, Shape::kPoint}, "buildings"});
  // A layer of many kinds of area says which are buildings.
  const auto is_building = [&](const Feature& feature) {
    return Tags(layer, feature).set("building");
  };
  const bool mixed = is_osm(source) || std::ranges::any_of(layer.features, is_building);
  Area footprints;
  for (const Feature& feature : layer.features) {
    if (mixed && !is_building(feature)) continue;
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
