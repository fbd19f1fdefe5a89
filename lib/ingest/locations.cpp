#include "ingest/locations.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "grid/filters.hpp"
#include "ingest/places.hpp"
#include "io/crs.hpp"
#include "io/table.hpp"

namespace wend {

namespace {
bool is_point(const std::string& text) { return to_number(split(text, ',').front()).has_value(); }

Point to_point(const std::string& text, const std::string& crs, bool in_that_crs) {
  const auto numbers = to_numbers(text, 2, in_that_crs ? "X,Y" : "LON,LAT");
  const Point p{numbers[0], numbers[1]};
  return in_that_crs ? p : Transform(kLonLat, crs)(p);
}

Path open_cells(const Feature& feature, const Terrain& terrain) {
  Path cells;
  const auto add = [&](Cell c) {
    if (terrain.open(c)) cells.push_back(c);
  };
  for (const Point p : feature.points) add(terrain.frame.cell_at(p));
  for (const Line& line : feature.lines) for_each_cell_on(terrain.frame, line, add);
  for (const Polygon& polygon : feature.polygons) {
    const std::size_t before = cells.size();
    for_each_cell_in(terrain.frame, polygon, add);
    if (cells.size() == before) for_each_cell_on(terrain.frame, polygon.front(), add);
  }
  return cells;
}
}  // namespace

Layer read_features(const std::string& text, const Window& window, bool in_terrain_crs) {
  Layer layer{text, Shape::kPoint, {{"name"}}};
  if (is_point(text)) {
    layer.features.push_back({{text}, {to_point(text, window.crs, in_terrain_crs)}});
  } else if (is_table(text)) {
    for (const Place& place : read_places(
             text, window, {.crs = in_terrain_crs ? window.crs : "", .positions_only = true}))
      layer.features.push_back({{place.name}, place.at ? Line{*place.at} : Line{}});
  } else {
    layer = read_layer(text, window, {{}, "towns"});
  }
  return layer;
}

void require_open(const std::string& what, Point p, const Terrain& terrain) {
  const Frame& frame = terrain.frame;
  if (!terrain.elevation.contains(frame.cell_at(p)))
    throw Error("{} is outside the terrain, which covers {}; a point is LON,LAT, or X,Y with --xy",
                what, describe_extent(frame.box(), frame.crs));
  if (!terrain.open(frame.cell_at(p)))
    throw Error(
        "{} is on nodata (sea, a void, a barrier or beyond the boundary); move it onto land", what);
}

Point read_point(const std::string& flag, const std::string& text, const Terrain& terrain,
                 bool in_terrain_crs) {
  const Point p = to_point(text, terrain.frame.crs, in_terrain_crs);
  require_open(flag + " " + text, p, terrain);
  return p;
}

std::vector<Location> read_locations(const std::string& flag, const std::vector<std::string>& texts,
                                     const Terrain& terrain, bool in_terrain_crs) {
  std::vector<Location> locations;
  int count = 0;
  for (const std::string& text : texts) {
    if (is_point(text)) {
      const Point p = read_point(flag, text, terrain, in_terrain_crs);
      locations.push_back({text, p, {terrain.frame.cell_at(p)}, ++count});
      continue;
    }
    const Layer layer =
        read_features(text, {terrain.frame.crs, terrain.frame.box()}, in_terrain_crs);
    const auto name = layer.find({"name"});
    std::size_t kept = 0;
    for (const Feature& feature : layer.features) {
      ++count;
      Path cells = open_cells(feature, terrain);
      if (cells.empty()) continue;
      const Point p =
          feature.points.size() == 1 ? feature.points.front() : terrain.frame.centre(cells.front());
      locations.push_back({name ? to_text(feature.values[*name]) : std::to_string(count), p,
                           std::move(cells), count});
      ++kept;
    }
    if (kept == 0) throw Error("{} {}: no feature lies on the terrain's open cells", flag, text);
    if (kept < layer.features.size())
      note("{}: {} features are outside the terrain or on nodata, and are left out", text,
           layer.features.size() - kept);
  }
  return locations;
}

}  // namespace wend
