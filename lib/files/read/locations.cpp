#include "read/locations.hpp"

#include <filesystem>

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/report.hpp"
#include "core/spelling.hpp"
#include "core/text.hpp"
#include "grid/filters.hpp"
#include "grid/thin_lines.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/table.hpp"
#include "io/table_numbers.hpp"
#include "read/facilities.hpp"
#include "read/places.hpp"
#include "read/towns.hpp"
#include "read/typed_point.hpp"
#include "recognise/columns.hpp"
#include "recognise/tags.hpp"

namespace wend {

namespace {
bool is_point(const std::string& text) { return to_number(split(text, ',').front()).has_value(); }

Path open_cells(const Feature& feature, const Frame& frame, const OpenCell& open) {
  Path cells;
  const auto add = [&](Cell c) {
    if (open(c)) cells.push_back(c);
  };
  for (const Point p : feature.points) add(frame.cell_at(p));
  for (const Line& line : feature.lines) for_each_cell_on(frame, line, add);
  for (const Polygon& polygon : feature.polygons) {
    const std::size_t before = cells.size();
    for_each_cell_in(frame, polygon, add);
    if (cells.size() == before) for_each_cell_on(frame, polygon.front(), add);
  }
  return cells;
}

/// Without a cell if there is no open one near.
Location locate(const Feature& feature, const Frame& frame, const OpenCell& open,
                const std::function<bool(Point)>& may_stay,
                const std::function<double(Point)>& farthest) {
  Location location{.cells = open_cells(feature, frame, open)};
  const Box box = Layer{.features = {feature}}.box();
  const bool small = !box.empty() && (feature.points.size() == 1 || feature.points.empty()) &&
                     std::max(box.width(), box.height()) < frame.cell_size;
  if (small && location.cells.empty() && may_stay && may_stay(box.centre()))
    return {.point = box.centre(), .cells = {frame.cell_at(box.centre())}};
  if (!location.cells.empty()) {
    location.is_point = small && open(frame.cell_at(box.centre()));
    location.point = location.is_point ? box.centre() : frame.centre(location.cells.front());
    return location;
  }
  Line points = feature.points;
  for (const Line& line : feature.lines) points.push_back(line[line.size() / 2]);
  if (!feature.polygons.empty()) points.push_back(bounds(feature.polygons).centre());
  for (const Point p : points) {
    // The search widens, since most places are a cell from open ground.
    std::optional<Point> near;
    const double farthest_m = farthest(p);
    for (double reach_m = frame.cell_size;
         !near && frame.box().contains(p) &&
         reach_m < 4 * std::min(farthest_m, frame.box().width() + frame.box().height());
         reach_m *= 4)
      near = frame.nearest(p, std::min(reach_m, farthest_m), open);
    if (near)
      return {.point = *near, .cells = {frame.cell_at(*near)}, .moved_m = distance(p, *near)};
  }
  return location;
}

/// The one place of that name, in any case.
Point place_named(const std::string& parameter, const std::string& name,
                  const std::vector<Place>& places, const Frame& frame, const std::string& source) {
  std::vector<const Place*> matches;
  std::vector<std::string> names;
  for (const Place& place : places) {
    if (!place.at || !frame.box().contains(*place.at)) continue;
    names.push_back(place.name);
    if (lower(place.name) == lower(trim(name))) matches.push_back(&place);
  }
  if (matches.empty())
    throw Error("{} {}: there is no such file, and {} has no such place in the area{}", parameter,
                name, source, did_you_mean(name, names));
  if (matches.size() == 1) return matches[0]->at.value_or(Point{});
  const Transform to_degrees(frame.crs, kLonLat);
  std::vector<std::string> found;
  for (const Place* place : matches) {
    const Point at = to_degrees(place->at.value_or(Point{}));
    found.push_back(fmt::format("{} at {:.5f},{:.5f}", place->name, at.x, at.y));
  }
  throw Error("{} {} is ambiguous; give one of these points instead: {}", parameter, name,
              join(found, "; "));
}

bool names_a_file(const std::string& text) {
  std::error_code ignored;
  return text == "-" || std::filesystem::exists(local_file(Source(text).path), ignored);
}

/// A point, a place's name or a file. `places` are read when a name first needs them.
Layer features_for(const std::string& parameter, const std::string& text, const Terrain& terrain,
                   const Placing& placing, std::vector<Place>& places) {
  const Frame& frame = terrain.frame;
  if (names_a_file(text))
    return !placing.kinds.empty() || !placing.number_field.empty()
               ? read_facilities(text, {frame.crs, frame.box()}, placing)
               : read_features(text, {frame.crs, frame.box()}, placing.in_terrain_crs);
  if (!is_point(text) && placing.towns.empty())
    throw Error(
        "{} {}: no such file; give a file, a point as LON,LAT, or a place's name with `towns`",
        parameter, text);
  if (!is_point(text) && places.empty())
    places = read_places(placing.towns, {frame.crs}, {.positions_only = true});
  const Point p = is_point(text) ? to_point(text, terrain, placing.in_terrain_crs)
                                 : place_named(parameter, text, places, frame, placing.towns);
  return {text, Shape::kPoint, {{"name"}}, {{{text}, {p}}}};
}

}  // namespace

Box extent_of_locations(const std::string& parameter, const std::vector<std::string>& texts,
                        const Terrain& terrain, const Placing& placing) {
  std::vector<Place> places;
  Box extent;
  for (const std::string& text : texts)
    for (const Feature& feature : features_for(parameter, text, terrain, placing, places).features)
      if (const Box own = Layer{.features = {feature}}.box().overlap(terrain.frame.box());
          !own.empty())
        extent.add(own.outline());
      else if (!names_a_file(text))
        require_open(fmt::format("{} {}", parameter, text), feature.points.at(0), terrain);
  return extent;
}

Layer read_features(const std::string& text, const Window& window, bool in_terrain_crs) {
  Layer layer{text, Shape::kPoint, {{"name"}}};
  if (is_point(text)) {
    layer.features.push_back({{text}, {to_point(text, window.crs, in_terrain_crs)}});
  } else if (is_table(text)) {
    for (const Place& place : read_places(
             text, window, {.crs = in_terrain_crs ? window.crs : "", .positions_only = true}))
      layer.features.push_back({{place.name}, place.at ? Line{*place.at} : Line{}});
  } else {
    std::vector layers{read_layer(
        text, window,
        {.preferred_name = has_extension(text, {".gpkg"}) && read_catalogue(text).has("sites")
                               ? "sites"
                               : "towns",
         .keep_rows = true})};
    keep_chosen_classes(layers, Source(text), true);
    layer = std::move(layers.front());
    record_input({Source(text).path, "places",
                  fmt::format("{} features of {}", layer.features.size(), layer.name)});
  }
  return layer;
}

std::vector<Layer> read_shapes(const std::string& text, const Window& window) {
  const Source file(text);
  if (is_table(text)) return {read_features(text, window, false)};
  std::vector<Layer> layers = read_layers(file, window);
  keep_chosen_classes(layers, file, true);
  for (const Layer& layer : layers)
    record_input(
        {file.path, "shapes", fmt::format("{} features of {}", layer.features.size(), layer.name)});
  return layers;
}

void require_open(const std::string& what, Point p, const Terrain& terrain) {
  const Frame& frame = terrain.frame;
  if (!terrain.elevation.contains(frame.cell_at(p)))
    throw Error("{} is outside the terrain, which covers {}; a point is LON,LAT, or X,Y with `xy`",
                what, describe_extent(frame.box(), frame.crs));
  if (!terrain.open(frame.cell_at(p)))
    throw Error(
        "{} is on nodata (sea, a void, a barrier or beyond the boundary); move it onto land", what);
}

std::vector<Location> read_locations(const std::string& parameter,
                                     const std::vector<std::string>& texts, const Terrain& terrain,
                                     const Placing& placing, double farthest_m) {
  const Frame& frame = terrain.frame;
  const OpenCell has_height = [&](Cell c) { return terrain.open(c); };
  const OpenCell& open = placing.open ? placing.open : has_height;
  if (farthest_m == 0) farthest_m = usual_snap_m(frame);
  // What lies far out on nodata is beyond the boundary, and belongs to the neighbours.
  const auto farthest = [&](Point p) {
    constexpr double kShoreSnaps = 3;
    return terrain.open(frame.cell_at(p)) ? farthest_m
                                          : std::min(farthest_m, kShoreSnaps * usual_snap_m(frame));
  };
  std::vector<Location> locations;
  std::vector<Place> places;
  int count = 0;
  for (const std::string& text : texts) {
    const Layer layer = features_for(parameter, text, terrain, placing, places);
    const bool is_file = names_a_file(text);
    // One that is typed is moved out of a wall, but not in from the sea or from beyond a boundary.
    if (!is_file && is_point(text))
      if (const Point p = layer.features[0].points[0]; !lies_between(frame.cell_at(p), has_height))
        require_open(fmt::format("{} {}", parameter, text), p, terrain);
    const auto field =
        placing.number_field.empty() ? std::nullopt : layer.find({placing.number_field});
    const auto numbers = field ? field_numbers(layer, *field, text)
                               : std::vector<std::optional<double>>(layer.features.size());
    const auto name = name_field(layer);
    std::vector<std::string> lost;
    std::vector<std::string> moved;
    for (const Feature& feature : layer.features) {
      Location location = locate(feature, frame, open, placing.may_stay, farthest);
      location.id = ++count;
      location.number = numbers[&feature - layer.features.data()];
      location.name = name ? to_text(feature.values[*name]) : std::to_string(count);
      const std::string called = location.name.empty() ? "one without a name" : location.name;
      if (location.moved_m > 0)
        moved.push_back(fmt::format("{} by {:.0f} m", called, location.moved_m));
      if (location.cells.empty())
        lost.push_back(called);
      else
        locations.push_back(std::move(location));
    }
    if (lost.size() == layer.features.size())
      throw Error(
          "{} {}{}", parameter, text,
          is_file
              ? ": no feature lies on the terrain's open cells"
              : " is in water deeper than `wading_depth`, or has no friction; move it onto land");
    if (!lost.empty())
      note("{}: {} features are outside the terrain or on closed ground, and are left out: {}",
           text, lost.size(), first_few(lost));
    if (!moved.empty()) note("{} moved off closed ground: {}", parameter, first_few(moved));
  }
  return locations;
}

bool is_place_name(const std::string& text) {
  return !is_point(text) && !std::filesystem::exists(Source(text).path);
}

}  // namespace wend
