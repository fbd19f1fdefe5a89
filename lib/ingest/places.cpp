#include "ingest/places.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "io/crs.hpp"
#include "io/osm.hpp"
#include "io/table_numbers.hpp"

namespace wend {

namespace {
using Names = std::vector<std::string>;

const Names kNames{"name",   "town",   "city", "place", "placename", "namelsad",
                   "name20", "name10", "nom",  "ort",   "label"};
const Names kPopulations{"population", "pop",     "pop10",       "pop20",
                         "pop2020",    "pop2010", "pop100",      "totalpopulation",
                         "totpop",     "popmax",  "inhabitants", "people",
                         "einwohner",  "p1001n",  "p001001",     "b01003001e"};
const Names kLongitudes{"longitude", "lon",     "long", "lng",    "intptlong", "intptlon",
                        "x",         "easting", "east", "xcoord", "pointx"};
const Names kLatitudes{"latitude", "lat", "intptlat", "y", "northing", "north", "ycoord", "pointy"};
const Names kKeys{"geoid", "geoid20", "geoid10", "fips", "id", "code", "key", "name"};

Names chosen(const std::string& given, const Names& usual) {
  return given.empty() ? usual : Names{given};
}

/// It is an error if a column that the user named is not there.
std::optional<std::size_t> column(const Table& table, const std::string& given,
                                  const Names& usual) {
  const auto found = find_column(table.header, chosen(given, usual));
  if (!found && !given.empty())
    throw Error("{} has no field '{}'; it has: {}", table.name, given, join(table.header));
  return found;
}

char given_mark(const PlaceOptions& options) {
  if (options.decimal_mark.empty()) return 0;
  return options.decimal_mark == "comma" ? ',' : '.';
}

/// People come whole, so the likes of 1,234 are thousands unless the file's decimal mark says
/// otherwise. The Census marks a missing count with a negative one.
std::vector<std::optional<double>> populations(const Table& table, std::size_t column,
                                               char file_mark, const PlaceOptions& options) {
  char mark = given_mark(options);
  const auto holds = [&](char c) {
    return std::ranges::any_of(
        table.rows, [&](const Row& row) { return row[column].find(c) != std::string::npos; });
  };
  if (mark == 0 && file_mark == 0) file_mark = table.delimiter == ';' ? ',' : '.';
  if (mark == 0 && !holds(file_mark)) mark = file_mark;
  auto numbers = column_numbers(table, column, mark);
  for (auto& number : numbers)
    if (number && *number < 0) number.reset();
  return numbers;
}

/// The attributes of places, without their positions.
std::vector<Place> places_of(const Table& table, char file_mark, const PlaceOptions& options) {
  const bool joined = !options.join.empty();
  const auto name = column(table, options.name_field, kNames);
  const bool counted = !joined && !options.positions_only;
  const auto people =
      !counted ? std::nullopt : column(table, options.population_field, kPopulations);
  const auto key = column(table, options.key, kKeys);
  const auto kind = find_column(table.header, {"class"});
  const auto code = find_column(table.header, {"feature code"});
  if (joined && !key)
    throw Error("{} has no key to join by; name one with --key from: {}", table.name,
                join(table.header));
  if (counted && !people)
    note("{} has no population field; name one with --population-field or add one with --join",
         table.name);
  const auto counts = people ? populations(table, *people, file_mark, options)
                             : std::vector<std::optional<double>>(table.rows.size());
  std::vector<Place> places;
  for (const Row& row : table.rows) {
    Place place{name ? row[*name] : fmt::format("Place {}", places.size() + 1),
                key ? row[*key] : "",
                {},
                counts[places.size()]};
    if (kind && (row[*kind] == "major" || row[*kind] == "minor"))
      place.major = row[*kind] == "major";
    // GeoNames lists districts, former places and everything from hills to hotels beside its towns.
    if (code)
      place.district = !row[*code].starts_with("PPL") ||
                       std::ranges::count(Names{"PPLX", "PPLH", "PPLQ", "PPLW"}, row[*code]) > 0;
    places.push_back(std::move(place));
  }
  return places;
}

std::vector<Place> from_table(const std::string& source, const Window& window,
                              const PlaceOptions& options) {
  const Names xs = chosen(options.x_field, kLongitudes);
  const Names ys = chosen(options.y_field, kLatitudes);
  const Table table = read_table(
      source, [&](const Row& row) { return find_column(row, xs) && find_column(row, ys); },
      fmt::format(
          "coordinate columns such as '{}' and '{}' (name others with --x-field and --y-field)",
          xs[0], ys[0]));
  const std::size_t x_column = *find_column(table.header, xs);
  const std::size_t y_column = *find_column(table.header, ys);
  char mark = given_mark(options);
  for (const std::size_t c : {x_column, y_column})
    if (mark == 0) mark = decimal_mark_of(table, c);
  // No longitude is in the thousands, so in degrees any mark is the decimal one.
  if (mark == 0 && options.crs.empty())
    mark = std::ranges::any_of(
               table.rows,
               [&](const Row& row) { return row[x_column].find(',') != std::string::npos; })
               ? ','
               : '.';
  const auto x = column_numbers(table, x_column, mark);
  const auto y = column_numbers(table, y_column, mark);
  std::vector<Place> places = places_of(table, mark, options);

  const std::string crs = options.crs.empty() ? kLonLat : options.crs;
  const Transform transform(crs, window.crs);
  Box extent;
  for (std::size_t i = 0; i < places.size(); ++i)
    if (x[i] && y[i]) {
      extent.add({*x[i], *y[i]});
      places[i].at = transform(Point{*x[i], *y[i]});
    }
  if (extent.empty()) throw Error("{} has no row with coordinates", table.name);
  if (window.box.empty() || std::ranges::any_of(places, [&](const Place& p) {
        return p.at && window.box.contains(*p.at);
      }))
    return places;
  for (std::size_t i = 0; i < places.size(); ++i)
    if (x[i] && y[i] && window.box.contains(transform(Point{*y[i], *x[i]})))
      throw Error(
          "{}: longitude and latitude seem to be swapped; if so, give --x-field '{}' --y-field "
          "'{}'",
          table.name, table.header[y_column], table.header[x_column]);
  if (options.crs.empty() && std::max(std::abs(extent.low.y), std::abs(extent.high.y)) > 360)
    throw Error("{}: its coordinates are not degrees; name their CRS with --crs", table.name);
  refuse_disjoint(table.name, extent, crs, window.box, window.crs);
}

std::vector<Place> from_layer(const std::string& source, const Window& window,
                              const PlaceOptions& options) {
  const Layer layer =
      read_layer(source, window, {{Shape::kPoint, Shape::kPolygon}, "towns", options.crs});
  Table table{source, {}};
  for (const Field& field : layer.fields) table.header.push_back(field.name);
  for (const Feature& feature : layer.features) {
    Row& row = table.rows.emplace_back();
    for (const Value& value : feature.values) row.push_back(to_text(value));
    table.lines.push_back(table.rows.size());
  }
  PlaceOptions typed = options;
  if (const auto people = find_column(table.header, chosen(options.population_field, kPopulations));
      people && layer.fields[*people].type != Field::Type::kText && options.join.empty())
    typed.decimal_mark = "point";
  std::vector<Place> places = places_of(table, '.', typed);
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Feature& feature = layer.features[i];
    if (!feature.polygons.empty()) places[i].at = middle(feature.polygons);
    if (!feature.points.empty())
      places[i].at = std::ranges::min(feature.points, {}, [&](Point p) {
        return distance(p, bounds(feature.points).centre());
      });
  }
  return places;
}

std::vector<Place> from_osm(const std::string& path, const Window& window) {
  static const std::map<std::string, double> typical{
      {"city", 20000}, {"town", 4000}, {"village", 600}, {"hamlet", 80}};
  const Layer layer = read_osm(
      path, window, {Shape::kPoint, {"place", "name", "population"}, [](const Names& tags) {
                       return typical.contains(tags[0]);
                     }});
  std::vector<Place> places;
  for (const Feature& feature : layer.features) {
    std::string count = to_text(feature.values[2]);
    std::erase_if(count, [](char c) { return c == ',' || c == '.' || c == ' '; });
    const auto counted = to_number(count);
    const std::string name = to_text(feature.values[1]);
    places.push_back({name,
                      name,
                      feature.points.front(),
                      counted.value_or(typical.at(to_text(feature.values[0]))),
                      {},
                      false,
                      !counted});
  }
  return places;
}

/// Spreadsheets drop a key's leading zeros, and data.census.gov puts a prefix before a GEOID.
std::string plain_key(std::string key) {
  if (key.size() > 9 && key.substr(7, 2) == "US") key.erase(0, 9);
  if (key.find_first_not_of("0123456789") == std::string::npos)
    key.erase(0, std::min(key.find_first_not_of('0'), key.size() - 1));
  return key;
}

void join_population(std::vector<Place>& places, const PlaceOptions& options) {
  const Names counts = chosen(options.population_field, kPopulations);
  const Table table = read_table(
      options.join, [&](const Row& row) { return find_column(row, counts).has_value(); },
      fmt::format("a column such as '{}' (name another with --population-field)", counts[0]));
  // The Census API gives a GEOID in parts.
  std::vector<std::size_t> parts;
  for (const char* part :
       {"state", "county", "county subdivision", "place", "tract", "block group"})
    if (const auto found = find_column(table.header, {part})) parts.push_back(*found);
  const auto key = options.join_key.empty() ? find_column(table.header, chosen(options.key, kKeys))
                                            : column(table, options.join_key, {});
  const bool in_parts = table.delimiter == 0 && parts.size() > 1 && options.join_key.empty() &&
                        (!key || (options.key.empty() && lower(table.header[*key]) == "name"));
  if (!in_parts && !key)
    throw Error("{} has no key to join by; name one with --join-key from: {}", table.name,
                join(table.header));
  if (!in_parts) parts = {*key};
  const auto people = populations(table, *find_column(table.header, counts), 0, options);
  std::multimap<std::string, std::optional<double>> by_key;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    std::string whole;
    for (const std::size_t part : parts) whole += table.rows[i][part];
    if (!whole.empty()) by_key.emplace(plain_key(whole), people[i]);
  }
  std::size_t matched = 0;
  for (Place& place : places) {
    const auto [first, last] = by_key.equal_range(plain_key(place.key));
    if (first == last) continue;
    if (std::any_of(first, last,
                    [wanted = first->second](const auto& row) { return row.second != wanted; }))
      throw Error("{} has the key '{}' more than once, with different populations", table.name,
                  place.key);
    place.population = first->second;
    place.assumed = false;
    ++matched;
  }
  if (matched == 0)
    throw Error("no key of {} matches a place; name the shared column with --key and --join-key",
                table.name);
  note("{} of {} places found in {}", matched, places.size(), table.name);
}
}  // namespace

std::vector<Place> read_places(const std::string& source, const Window& window,
                               const PlaceOptions& options) {
  std::vector<Place> places;
  if (is_osm(source))
    places = from_osm(source, window);
  else if (is_table(source))
    places = from_table(source, window, options);
  else
    places = from_layer(source, {window.crs}, options);
  Box extent;
  for (const Place& place : places)
    if (place.at && std::isfinite(place.at->x)) extent.add(*place.at);
  if (!window.box.empty() && !extent.empty() && extent.overlap(window.box).empty())
    refuse_disjoint(source, extent, window.crs, window.box, window.crs);
  if (!options.join.empty()) join_population(places, options);
  return places;
}

}  // namespace wend
