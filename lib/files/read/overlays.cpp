#include "read/overlays.hpp"

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "grid/filters.hpp"
#include "io/crs.hpp"
#include "io/osm_dialects.hpp"
#include "read/obstacles.hpp"
#include "read/water.hpp"
#include "recognise/contents.hpp"
#include "recognise/raster_layer.hpp"
#include "recognise/tags.hpp"
#include "recognise/words.hpp"

namespace wend {
namespace {

/// How much of a dense forest's hindrance each of ESA WorldCover's classes has.
float world_cover_density(float code) {
  if (code == 10 || code == 95) return 1;  // Trees and mangroves.
  return code == 20 ? 0.5F : 0;            // Shrubs.
}

Grid<float> vegetation_raster(const std::string& source, const Frame& frame) {
  const RasterLayer layer(source, frame, Role::kVegetation, 100);
  const std::set<float> classes = layer.chosen_classes();
  const bool world_cover = classes.empty() && layer.is_world_cover();
  if (classes.empty() && !world_cover && layer.is_classes()) layer.refuse_classes();
  const bool percent = is_one_of(layer.unit(), "% percent") || layer.survey().most() > 1.001F;
  if (classes.empty() && !layer.is_mask() && layer.survey().most() > 100)
    throw Error(
        "{} has values up to {}, so it is no density from 0 to 1 and no percentage; name a fill "
        "value with '|nodata=', or classes with '|classes='",
        layer.source().path, layer.survey().most());
  layer.record(world_cover        ? "WorldCover classes"
               : !classes.empty() ? "classes"
               : layer.is_mask()  ? "mask"
               : percent          ? "percent"
                                  : "fraction");
  return layer.read(
      [&](float value) -> float {
        if (!classes.empty()) return classes.contains(value) ? 1 : 0;
        return world_cover ? world_cover_density(value)
                           : std::clamp(value / (percent ? 100.0F : 1.0F), 0.0F, 1.0F);
      },
      Raster::Resampling::kAverage);
}

}  // namespace

std::pair<Area, std::string> largest_administrative_area(const std::string& source,
                                                         const Window& window) {
  const Layer layer = read_tagged(source, window, nullptr, Shape::kPolygon, "boundary",
                                  "administrative", "name", true);
  std::pair<Area, std::string> largest;
  for (const Feature& feature : layer.features)
    if (const Tags tags(layer, feature);
        !tags.set("cut") && area_of(feature.polygons) > area_of(largest.first))
      largest = {feature.polygons, tags.text("name")};
  return largest;
}

OsmArea osm_area(const std::string& source) {
  constexpr double kMostPlaces = 0.6;
  Lines places;
  for (const Feature& place :
       read_tagged(source, {kLonLat}, nullptr, Shape::kPoint, "place", words::kTowns, "").features)
    places.push_back({place.points[0], place.points[0] + Point{1e-7, 0}});
  auto [area, name] = largest_administrative_area(source, {kLonLat});
  if (!area.empty() && static_cast<double>(clip(places, area).size()) <
                           kMostPlaces * static_cast<double>(places.size()))
    area.clear();
  return {area, name, bounds(places)};
}

Box osm_extent(const std::string& source, const Box& places) {
  Box box = read_tagged(source, {kLonLat}, nullptr, Shape::kLine, "highway",
                        "secondary tertiary unclassified residential", "")
                .box();
  if (!places.empty()) box.add(places.outline());
  return box;
}

namespace {
Area osm_boundary(const std::string& source, const Window& window) {
  const std::string path = Source(source).path;
  auto [area, name, places] = osm_area(source);
  if (const Box box = area.empty() ? osm_extent(source, places) : Box(); !box.empty()) {
    const Box declared = declared_bounds(path);
    const Box roomy = box.grown(0.005 + 0.02 * box.height());
    area = {{subdivide(
        (declared.overlap(roomy).empty() ? roomy : declared.overlap(roomy)).outline().front(),
        0.01)}};
    note(
        "{} has no whole administrative area that holds most of its places{}, so the boundary is "
        "the box round them and its roads",
        path, name.empty() ? "" : " (the largest is '" + name + "')");
    record_input({path, name_of(Role::kBoundary), "the box of its places and roads"});
  } else {
    record_input(
        {path, name_of(Role::kBoundary), fmt::format("the administrative area '{}'", name)});
  }
  Feature boundary{.polygons = area};
  Transform(kLonLat, window.crs).apply(boundary);
  return boundary.polygons;
}
}  // namespace

Area read_boundary(const std::string& source, const Window& window) {
  Area area;
  if (is_osm(source)) {
    area = osm_boundary(source, window);
  } else {
    area = dissolve(
        layer_for(source, window, Role::kBoundary, {{Shape::kPolygon}, "area"}).polygons());
  }
  if (area.empty()) throw Error("{} holds no whole polygon to serve as the boundary", source);
  return area;
}

void add_vegetation(Terrain& terrain, const std::string& source) {
  const Frame& frame = terrain.frame;
  if (holds_raster(source)) {
    terrain.vegetation = vegetation_raster(source, frame);
    std::ranges::replace_if(
        terrain.vegetation, [](float density) { return std::isnan(density); }, 0);
    return;
  }
  terrain.vegetation = frame.grid(0.0F);
  const Window window{frame.crs, frame.box()};
  const auto plant = [&](Cell c) { terrain.vegetation[c] = 1; };
  for (const Layer& layer :
       is_osm(source)
           ? std::vector{read_tagged(source, window, name_of(Role::kVegetation), Shape::kPolygon,
                                     "natural landuse", words::kWoods, "")}
           : layers_for(source, window, Role::kVegetation, {{Shape::kPolygon, Shape::kLine}})) {
    // A layer of many uses of land says which features are woods.
    const bool mixed = std::ranges::any_of(layer.features, [&](const Feature& feature) {
      return Tags(layer, feature).any(words::kLandKeys, words::kLandUses) ||
             Tags(layer, feature).set("highway");
    });
    for (const Feature& feature : layer.features) {
      if (mixed && !Tags(layer, feature).any(words::kLandKeys, words::kWoods)) continue;
      for (const Polygon& polygon : feature.polygons) for_each_cell_in(frame, polygon, plant);
      for (const Line& line : feature.lines) for_each_cell_on(frame, line, plant);
    }
  }
}

}  // namespace wend
