#include "read/places.hpp"

#include <filesystem>
#include <map>

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "io/crs.hpp"
#include "io/table_numbers.hpp"
#include "read/gazetteer.hpp"
#include "read/repeats.hpp"
#include "recognise/contents.hpp"
#include "recognise/density.hpp"
#include "recognise/place_columns.hpp"
#include "recognise/tags.hpp"
#include "recognise/words.hpp"

namespace wend {
namespace {

/// Takes the degrees that have minutes, seconds or a side out of a column, by row.
std::map<std::size_t, double> take_angles(Table& table, std::size_t column,
                                          std::string_view sides) {
  std::map<std::size_t, double> angles;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    std::string& cell = table.rows[i][column];
    const auto angle = is_number(cell) ? std::nullopt : read_angle(cell);
    if (!angle) continue;
    if (angle->side != 0 && sides.find(angle->side) == std::string_view::npos)
      throw Error(
          "{}: line {}: '{}' is in column '{}', so longitude and latitude seem to be swapped; name "
          "them with `x_field` and `y_field`",
          table.name, table.lines[i], cell, table.header[column]);
    angles[i] = angle->degrees;
    cell.clear();
  }
  return angles;
}

/// Turns densities into people. `area_m2` is that of a place, and zero if it has none.
void count_people(Places& read, const std::string& source,
                  const std::function<double(std::size_t)>& area_m2) {
  if (read.column.empty()) return;
  const Source file(source);
  // A column with a name of its own says more than the file's name does.
  const std::string name = words::in(read.column, "z value val dn band gridcode")
                               ? std::filesystem::path(file.path).filename().string()
                               : read.column;
  const bool has_unit =
      file.unit.empty() && name == read.column && words::in(name, "density dens per");
  const double unit_m2 =
      density_unit_m2(file.path, has_unit ? lower(name) : lower(file.unit),
                      [&](std::string_view words) { return words::in(name, words); });
  if (unit_m2 == 0) return;
  for (std::size_t i = 0; i < read.all.size(); ++i) {
    std::optional<double>& people = read.all[i].population;
    if (!people || !read.all[i].at) continue;
    const double area = area_m2(i);
    if (!(area > 0))
      throw Error(
          "{0}: '{1}' is a density, and the places are neither areas nor the cells of a grid; name "
          "a count, as in '{0}|field=NAME', or say '|unit=people'",
          file.path, read.column);
    *people *= area / unit_m2;
  }
  note("{}: '{}' is read as people to {:g} square km, and multiplied by each place's area",
       file.path, read.column, unit_m2 / 1e6);
}

std::vector<Place> from_table(const std::string& source, const Window& window,
                              const PlaceOptions& options) {
  const Names xs = chosen(options.x_field, split(words::kLongitudeColumns, ' '));
  const Names ys = chosen(options.y_field, split(words::kLatitudeColumns, ' '));
  Table table = read_table(
      source, [&](const Row& row) { return find_column(row, xs) && find_column(row, ys); },
      fmt::format(
          "coordinate columns such as '{}' and '{}' (name others with `x_field` and `y_field`)",
          xs[0], ys[0]));
  const std::size_t x_column = *find_column(table.header, xs);
  const std::size_t y_column = *find_column(table.header, ys);
  drop_label_rows(table, x_column);
  const auto x_angles = take_angles(table, x_column, "ew");
  const auto y_angles = take_angles(table, y_column, "ns");
  // No longitude is in the thousands, so in degrees any mark is the decimal one.
  const bool commas = std::ranges::any_of(
      table.rows, [&](const Row& row) { return row[x_column].find(',') != std::string::npos; });
  char mark = given_mark(options);
  for (const std::size_t c : {x_column, y_column})
    if (mark == 0) mark = decimal_mark_of(table, c);
  if (mark == 0 && options.crs.empty() && x_angles.empty()) mark = commas ? ',' : '.';
  const char own_mark = options.crs.empty() ? (commas ? ',' : '.') : mark;
  auto x = column_numbers(table, x_column, own_mark);
  auto y = column_numbers(table, y_column, own_mark);
  for (const auto& [row, degrees] : x_angles) x[row] = degrees;
  for (const auto& [row, degrees] : y_angles) y[row] = degrees;
  record_input({table.name, name_of(Role::kPlaces),
                fmt::format("{} rows at {}, {}", table.rows.size(), table.header[x_column],
                            table.header[y_column]),
                options.crs.empty() ? "degrees" : describe_crs(options.crs)});
  Places read = counted_places_of(table, mark, options);
  std::vector<Place>& places = read.all;

  Line given;
  for (std::size_t i = 0; i < places.size(); ++i)
    if (x[i] && y[i]) given.push_back({*x[i], *y[i]});
  const Box extent = bounds(given);
  const std::string crs = !options.crs.empty()                 ? options.crs
                          : is_in_local_metres(extent, window) ? window.crs
                                                               : kLonLat;
  const Transform transform(crs, window.crs);
  for (std::size_t i = 0; i < places.size(); ++i)
    if (x[i] && y[i]) {
      places[i].at = transform(Point{*x[i], *y[i]});
    } else if (words::in(places[i].name, words::kTotals)) {
      places[i].population.reset();
    }
  if (extent.empty()) throw Error("{} has no row with coordinates", table.name);
  std::optional<Point> step;
  count_people(read, source, [&](std::size_t i) {
    if (!step) step = lattice_step(given).value_or(Point{});
    const Point at{x[i].value_or(0), y[i].value_or(0)};
    const Point here = transform(at);
    return std::abs(
        cross(transform(at + Point{step->x, 0}) - here, transform(at + Point{0, step->y}) - here));
  });
  if (window.box.empty() || std::ranges::any_of(places, [&](const Place& p) {
        return p.at && window.box.contains(*p.at);
      })) {
    if (!options.keeps_repeats) merge_repeats(places, table);
    return std::move(places);
  }
  for (std::size_t i = 0; i < places.size(); ++i)
    if (x[i] && y[i] && window.box.contains(transform(Point{*y[i], *x[i]})))
      throw Error(
          "{}: longitude and latitude seem to be swapped; if so, give `x_field` '{}' `y_field` "
          "'{}'",
          table.name, table.header[y_column], table.header[x_column]);
  if (options.crs.empty() && std::max(std::abs(extent.low.y), std::abs(extent.high.y)) > 360)
    throw Error(
        "{}: its coordinates are not degrees; name their CRS with `towns.crs`, or give `xy` "
        "if it is the terrain's",
        table.name);
  refuse_disjoint(table.name, extent, crs, window.box, window.crs);
}

void merge_into(Place& point, Place& outline) {
  if (point.assumed && !outline.assumed)
    std::tie(point.population, point.assumed) = std::pair(outline.population, false);
  outline.district = true;
}

/// A town that is mapped both as a point and as an area is one town.
void merge_twins(std::vector<Place>& places) {
  std::multimap<std::string, std::size_t> points;
  for (std::size_t i = 0; i < places.size(); ++i)
    if (places[i].area.empty() && places[i].at && !places[i].district)
      points.emplace(places[i].name, i);
  for (Place& outline : places) {
    const Box box = bounds(outline.area);
    for (auto [at, end] = points.equal_range(outline.name); at != end && !box.empty(); ++at) {
      Place& point = places[at->second];
      if (!box.grown(0.5 * std::max(box.width(), box.height()))
               .contains(point.at.value_or(Point{})))
        continue;
      merge_into(point, outline);
    }
  }
}

void locate(Place& place, const Feature& feature) {
  // An outline that crosses itself, or parts that overlap, would have no true area.
  if (!feature.polygons.empty()) {
    place.area = dissolve(feature.polygons);
    place.at = place.area.empty() ? bounds(feature.polygons).centre() : middle(place.area);
  }
  if (!feature.points.empty())
    place.at = std::ranges::min(
        feature.points, {}, [&](Point p) { return distance(p, bounds(feature.points).centre()); });
}

std::vector<Place> from_layer(const std::string& source, const Window& window,
                              const PlaceOptions& options) {
  const Layer layer = layer_for(source, window, Role::kPlaces,
                                {{Shape::kPoint, Shape::kPolygon}, "towns", options.crs});
  Table table = table_of(layer, source);
  // A real number's point is its own, whatever marks the text fields have.
  for (std::size_t field = 0; field < layer.fields.size(); ++field)
    for (std::size_t i = 0; layer.fields[field].type == Field::Type::kReal && i < table.rows.size();
         ++i)
      if (std::string& cell = table.rows[i][field]; cell.find('.') != std::string::npos &&
                                                    cell.size() - cell.find('.') == 4 &&
                                                    cell.find('e') == std::string::npos)
        cell += '0';
  if (layer.find({"other_tags"}) && !layer.find({"population"})) {
    table.header.emplace_back("population");
    for (std::size_t i = 0; i < table.rows.size(); ++i)
      table.rows[i].push_back(Tags(layer, layer.features[i]).text("population"));
  }
  Places read = counted_places_of(table, '.', options);
  for (std::size_t i = 0; i < read.all.size(); ++i) locate(read.all[i], layer.features[i]);
  count_people(read, source, [&](std::size_t i) { return area_of(read.all[i].area); });
  if (layer.find({"fclass", "place"})) merge_twins(read.all);
  if (!options.keeps_repeats) merge_repeats(read.all, table);
  return std::move(read.all);
}

/// The first number of a tag that is free text, such as "1,200", "282.0", "ca. 500" or "830
/// (2011)".
std::optional<double> count_in(const std::string& tag) {
  const std::size_t first = std::min(tag.find_first_of("0123456789"), tag.size());
  std::string digits;
  for (std::size_t at = first; at < tag.size();) {
    const std::size_t end = std::min(tag.find_first_not_of("0123456789", at), tag.size());
    if (at > first && end - at != 3 && !(end - at == 2 && tag.substr(end, 1) == ","))
      break;  // Thousands come in threes.
    digits += tag.substr(at, end - at);
    at = end + (tag.substr(end).starts_with("\u00a0")   ? 2
                : tag.substr(end).starts_with("\u202f") ? 3
                                                        : 1);
    if (end < tag.size() && at == end + 1 &&
        std::string_view(",. '").find(tag[end]) == std::string_view::npos)
      break;
  }
  return to_number(digits);
}

std::vector<Place> from_osm(const std::string& source, const Window& window) {
  std::vector<Place> places;
  std::map<std::string, std::size_t> nodes;  // By their ids.
  for (const Shape shape : {Shape::kPoint, Shape::kPolygon}) {
    const Layer layer =
        read_tagged(source, window, name_of(Role::kPlaces), shape, "place", words::kTowns,
                    "name population @id @label @admin_centre", true);
    for (const Feature& feature : layer.features) {
      const Tags tags(layer, feature);
      const auto counted = count_in(tags["population"]);
      Place place{tags.text("name"),
                  tags.text("name"),
                  {},
                  counted ? counted : typical_population(tags.list("place")[0]),
                  {},
                  false,
                  !counted};
      locate(place, feature);
      if (!place.at) continue;
      if (shape == Shape::kPoint) nodes[tags["@id"]] = places.size();
      // A relation names the node that stands for it, whatever the two are called.
      for (const char* role : {"@label", "@admin_centre"})
        if (const auto node = nodes.find(tags[role]); node != nodes.end() && !place.district)
          merge_into(places[node->second], place);
      places.push_back(std::move(place));
    }
  }
  merge_twins(places);
  std::erase_if(places, [](const Place& place) { return place.district; });
  for (Place& place : places)
    place.area.clear();  // Its people live in the town, not all over its land.
  return places;
}

}  // namespace

std::vector<Place> read_places(const std::string& source, const Window& window,
                               const PlaceOptions& options) {
  Tally unused;
  return read_places(source, window, options, unused);
}

std::vector<Place> read_places(const std::string& source, const Window& window,
                               const PlaceOptions& options, Tally& tally) {
  PlaceOptions own = options;
  if (own.population_field.empty())
    own.population_field =
        own.positions_only ? "" : Source(own.join.empty() ? source : own.join).heeded_field();
  std::vector<Place> places;
  if (is_osm(source))
    places = from_osm(source, window);
  else if (is_table(source))
    places = from_table(source, window, own);
  else
    places = from_layer(source, {window.crs}, own);
  Box extent;
  for (const Place& place : places)
    if (place.at && std::isfinite(place.at->x)) extent.add(*place.at);
  if (!window.box.empty() && !extent.empty() && extent.overlap(window.box).empty())
    refuse_disjoint(source, extent, window.crs, window.box, window.crs);
  if (!own.join.empty() && !join_gazetteer(places, window, own, tally))
    join_population(places, own, tally);
  return places;
}

}  // namespace wend
