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
Layer read_features(const std::string& source, const Frame& frame, bool in_terrain_crs) {
  const Window window{frame.crs, frame.box()};
  if (!is_table(source)) return read_layer(source, window, {{}, "towns"});
  Layer layer{source, Shape::kPoint, {{"name"}}};
  for (const Place& place : read_places(
           source, window, {.crs = in_terrain_crs ? frame.crs : "", .positions_only = true}))
    layer.features.push_back({{place.name}, place.at ? Line{*place.at} : Line{}});
  return layer;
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
  const auto numbers = to_numbers(text, 2, in_terrain_crs ? "X,Y" : "LON,LAT");
  Point p{numbers[0], numbers[1]};
  if (!in_terrain_crs) p = Transform(kLonLat, terrain.frame.crs)(p);
  require_open(flag + " " + text, p, terrain);
  return p;
}

std::vector<Location> read_locations(const std::string& flag, const std::vector<std::string>& texts,
                                     const Terrain& terrain, bool in_terrain_crs) {
  std::vector<Location> locations;
  int count = 0;
  for (const std::string& text : texts) {
    if (to_number(split(text, ',').front())) {
      const Point p = read_point(flag, text, terrain, in_terrain_crs);
      locations.push_back({text, p, {terrain.frame.cell_at(p)}, ++count});
      continue;
    }
    const Layer layer = read_features(text, terrain.frame, in_terrain_crs);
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
