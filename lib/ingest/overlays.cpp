#include "ingest/overlays.hpp"

#include "core/error.hpp"
#include "geometry/geos.hpp"
#include "grid/filters.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/osm.hpp"
#include "io/raster.hpp"

namespace wend {

namespace {
using Tags = std::vector<std::string>;

Window window_of(const Frame& frame) { return {frame.crs, frame.box()}; }

std::optional<Grid<float>> raster_at(const std::string& source, const Frame& frame,
                                     Raster::Resampling resampling) {
  if (const Source file(source); !file.layer.empty() || is_osm(source) || !is_raster(source))
    return {};
  Grid<float> grid = frame.grid(kNoData);
  for (const Raster& raster : Raster::open(source)) {
    if (raster.crs().empty())
      throw Error("{} has no CRS; give it one, as with gdal_edit.py -a_srs", source);
    if (Transform(frame.crs, raster.crs())(frame.box()).overlap(raster.box()).empty())
      refuse_disjoint(source, raster.box(), raster.crs(), frame.box(), frame.crs);
    raster.paint(grid, frame, 0, resampling);
  }
  return grid;
}

std::vector<Layer> features_at(const std::string& source, const Frame& frame,
                               const std::vector<OsmQuery>& queries) {
  if (!is_osm(source))
    return read_layers(source, window_of(frame), {{Shape::kPolygon, Shape::kLine}});
  std::vector<Layer> layers;
  for (const OsmQuery& query : queries) layers.push_back(read_osm(source, window_of(frame), query));
  if (layers.empty())
    throw Error("{}: this layer cannot come from an OSM file; give a raster or polygons", source);
  return layers;
}

void for_each_cell_under(const Frame& frame, const Feature& feature,
                         const std::function<void(Cell)>& visit) {
  for (const Polygon& polygon : feature.polygons) for_each_cell_in(frame, polygon, visit);
  for (const Line& line : feature.lines) for_each_cell_on(frame, line, visit);
}

void raise(Grid<float>& layer, const Frame& frame, Cell c, float value) {
  if (layer.empty()) layer = frame.grid(0.0F);
  layer[c] = std::fmax(layer[c], value);
}
}  // namespace

Area read_boundary(const std::string& source, const Window& window) {
  Area area;
  if (is_osm(source)) {
    const Layer layer =
        read_osm(source, window, {Shape::kPolygon, {"boundary"}, [](const Tags& tags) {
                                    return tags[0] == "administrative";
                                  }});
    double largest = 0;
    for (const Feature& feature : layer.features)
      if (const Box box = bounds(feature.polygons);
          !box.empty() && box.width() * box.height() > largest) {
        largest = box.width() * box.height();
        area = feature.polygons;
      }
  } else {
    area = dissolve(read_layer(source, window, {{Shape::kPolygon}, "area"}).polygons());
  }
  if (area.empty()) throw Error("{} holds no whole polygon to serve as the boundary", source);
  return area;
}

void add_water(Terrain& terrain, const std::string& source) {
  const Frame& frame = terrain.frame;
  if (terrain.water_depth.empty()) terrain.water_depth = frame.grid(0.0F);
  if (const auto depths = raster_at(source, frame, Raster::Resampling::kAverage)) {
    depths->for_each_cell([&](Cell c) { raise(terrain.water_depth, frame, c, (*depths)[c]); });
    return;
  }
  const OsmQuery lakes{Shape::kPolygon, {"natural", "waterway", "landuse"}, [](const Tags& tags) {
                         return tags[0] == "water" || tags[1] == "riverbank" ||
                                tags[2] == "reservoir";
                       }};
  const OsmQuery rivers{Shape::kLine, {"waterway", "tunnel"}, [](const Tags& tags) {
                          return (tags[0] == "river" || tags[0] == "canal") &&
                                 (tags[1].empty() || tags[1] == "no");
                        }};
  auto wet = frame.grid<std::uint8_t>(0);
  for (const Layer& layer : features_at(source, frame, {lakes, rivers})) {
    for (const Polygon& polygon : layer.polygons())
      for_each_cell_in(frame, polygon, [&](Cell c) { wet[c] = 1; });
    for (const Line& line : layer.lines())
      for_each_cell_on(frame, line, [&](Cell c) { raise(terrain.river, frame, c, 1); });
  }
  // Outlines carry no depth, so the bed is taken to shelve evenly from the shore.
  constexpr double kShoreDepthM = 2;
  constexpr double kShelf = 0.02;
  constexpr double kDeepestM = 100;
  const Grid<float> offshore = distance_to(frame, [&](Cell c) { return wet[c] == 0; });
  wet.for_each_cell([&](Cell c) {
    if (wet[c] != 0)
      raise(terrain.water_depth, frame, c,
            static_cast<float>(std::min(
                kDeepestM, kShoreDepthM + kShelf * (offshore[c] - 0.5) * frame.cell_size)));
  });
}

void add_vegetation(Terrain& terrain, const std::string& source) {
  const Frame& frame = terrain.frame;
  terrain.vegetation = frame.grid(0.0F);
  if (const auto cover = raster_at(source, frame, Raster::Resampling::kAverage)) {
    const float full =
        std::ranges::any_of(*cover, [](float value) { return value > 1.001F; }) ? 100 : 1;
    cover->for_each_cell([&](Cell c) {
      terrain.vegetation[c] = std::fmin(1.0F, std::fmax(0.0F, (*cover)[c] / full));
    });
    return;
  }
  const OsmQuery woods{Shape::kPolygon, {"natural", "landuse"}, [](const Tags& tags) {
                         return tags[0] == "wood" || tags[1] == "forest";
                       }};
  for (const Layer& layer : features_at(source, frame, {woods}))
    for (const Feature& feature : layer.features)
      for_each_cell_under(frame, feature, [&](Cell c) { terrain.vegetation[c] = 1; });
}

void add_friction(Terrain& terrain, const std::string& source) {
  const Frame& frame = terrain.frame;
  if (auto factors = raster_at(source, frame, Raster::Resampling::kAverage)) {
    terrain.friction = std::move(*factors);
  } else {
    terrain.friction = frame.grid(kNoData);
    for (const Layer& layer : features_at(source, frame, {})) {
      const auto field = layer.find({"friction"});
      if (!field)
        throw Error("{}: layer '{}' needs a field 'friction'; it has: {}", source, layer.name,
                    layer.field_names());
      for (const Feature& feature : layer.features)
        if (const auto factor = number_in(feature.values[*field]))
          for_each_cell_under(frame, feature,
                              [&](Cell c) { terrain.friction[c] = static_cast<float>(*factor); });
    }
  }
  for (float& factor : terrain.friction) {
    if (factor < 0)
      throw Error(
          "{} holds a friction of {}; friction is a factor on cost and must not be negative",
          source, factor);
    if (std::isnan(factor)) factor = 1;
  }
}

void add_barriers(Terrain& terrain, const std::string& source) {
  const Frame& frame = terrain.frame;
  const auto close = [&](Cell c) { terrain.elevation[c] = kNoData; };
  if (const auto marks = raster_at(source, frame, Raster::Resampling::kMaximum)) {
    marks->for_each_cell([&](Cell c) {
      if ((*marks)[c] > 0) close(c);
    });
    return;
  }
  const OsmQuery walls{Shape::kLine, {"barrier"}, [](const Tags& tags) {
                         return tags[0] == "wall" || tags[0] == "fence" || tags[0] == "city_wall";
                       }};
  for (const Layer& layer : features_at(source, frame, {walls}))
    for (const Feature& feature : layer.features) {
      for_each_cell_under(frame, feature, close);
      // The outline too, or a polygon thinner than a cell would leak.
      for (const Polygon& polygon : feature.polygons)
        for (const Line& ring : polygon) for_each_cell_on(frame, ring, close);
    }
}

}  // namespace wend
