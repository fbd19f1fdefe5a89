#include "recognise/place_columns.hpp"

#include <filesystem>
#include <map>

#include "core/credits.hpp"
#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/preconditions.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/table_numbers.hpp"
#include "io/table_units.hpp"
#include "recognise/columns.hpp"
#include "recognise/words.hpp"

namespace wend {
namespace {

const Names kPopulations = split(words::kPopulationColumns, ' ');
const Names kKeys = split(words::kKeyColumns, ' ');

/// It is an error if a column that the user named is not there.
std::optional<std::size_t> column(const Table& table, const std::string& given,
                                  const Names& usual) {
  const auto found = find_column(table.header, chosen(given, usual));
  if (!found && !given.empty())
    throw Error("{} has no field '{}'; it has: {}", table.name, given, join(table.header));
  return found;
}

/// A negative number, a mark, or a bound such as "<5".
bool is_withheld(const std::string& cell) {
  const bool negative = cell.starts_with('-') || cell.starts_with("\u2212");
  return is_one_of(lower(cell), words::kWithheld) || (negative && is_number(cell)) ||
         (cell.starts_with('<') && is_number(trim(cell.substr(1))));
}

/// People come whole, so the likes of 1,234 are thousands unless the file's decimal mark says
/// otherwise.
std::vector<std::optional<double>> populations(const Table& whole, std::size_t counted,
                                               char file_mark, const PlaceOptions& options) {
  constexpr std::size_t column = 0;
  require_unit(whole, counted, "people");
  Table table{whole.name, {whole.header[counted]}, {}, whole.lines, whole.delimiter};
  for (const Row& row : whole.rows)
    table.rows.push_back({is_withheld(row[counted]) ? "" : row[counted]});
  char mark = given_mark(options);
  const auto holds = [&](char c) {
    return std::ranges::any_of(
        table.rows, [&](const Row& row) { return row[column].find(c) != std::string::npos; });
  };
  if (mark == 0 && file_mark == 0) file_mark = table.delimiter == ';' ? ',' : '.';
  if (mark == 0 && !holds(file_mark)) mark = file_mark;
  return column_numbers(table, column, mark);
}

/// Spreadsheets drop a key's leading zeros, pandas adds ".0", and data.census.gov puts a prefix
/// before a GEOID.
std::string plain_key(std::string key) {
  if (key.size() > 9 && key.substr(7, 2) == "US") key.erase(0, 9);
  if (key.size() > 2 && key.ends_with(".0") &&
      key.find_first_not_of("0123456789") == key.size() - 2)
    key.resize(key.size() - 2);
  if (key.find_first_not_of("0123456789") == std::string::npos)
    key.erase(0, std::min(key.find_first_not_of('0'), key.size() - 1));
  return key;
}

void record_counts(const Table& table, std::size_t column,
                   const std::vector<std::optional<double>>& counts) {
  Input input{table.name, "people",
              fmt::format("{} rows of column {}", table.rows.size(), table.header[column]),
              "people"};
  for (const auto& count : counts) {
    input.least = std::fmin(input.least, count.value_or(input.least));
    input.most = std::fmax(input.most, count.value_or(input.most));
  }
  record_input(input);
}

/// A name that says nothing else. One such as "Orvan total" is a sum only if its row has no place.
bool is_total(const std::string& name) {
  return words::in(name, words::kTotals) &&
         std::ranges::all_of(words_in(name), [](const std::string& word) {
           return is_one_of(word, words::kTotals) || is_one_of(word, words::kWithTotals);
         });
}

/// GeoNames lists districts, former places and everything from hills to hotels beside its towns.
bool is_no_town_code(const std::string& code) {
  const bool is_code = !code.empty() && code.size() <= 5 && std::ranges::all_of(code, [](char c) {
    return (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
  });
  return is_code && code != "TOWN" && code != "CITY" &&
         (!code.starts_with("PPL") || is_one_of(code, "PPLX PPLH PPLQ PPLW PPLCH"));
}

/// The columns whose text, put together, is a row's key. The Census API gives a GEOID in parts.
std::vector<std::size_t> key_columns(const Table& table, const PlaceOptions& options) {
  std::vector<std::size_t> parts;
  for (const char* part :
       {"state", "county", "county subdivision", "place", "tract", "block group"})
    if (const auto found = find_column(table.header, {part})) parts.push_back(*found);
  const auto key = options.join_key.empty() ? find_column(table.header, chosen(options.key, kKeys))
                                            : column(table, options.join_key, {});
  if (table.delimiter == 0 && parts.size() > 1 && options.join_key.empty() &&
      (!key || (options.key.empty() && lower(table.header[*key]) == "name")))
    return parts;
  if (!key)
    throw Error("{} has no key to join by; name one with `join_key` from: {}", table.name,
                join(table.header));
  return {*key};
}

}  // namespace

Names chosen(const std::string& given, const Names& usual) {
  return given.empty() ? usual : Names{given};
}

bool is_header_of_places(const Row& row) {
  return find_column(row, split(words::kLongitudeColumns, ' ')) &&
         find_column(row, split(words::kLatitudeColumns, ' '));
}

char given_mark(const PlaceOptions& options) {
  if (options.decimal_mark.empty()) return 0;
  require_one_of("decimal_mark", options.decimal_mark, "point comma");
  return options.decimal_mark == "comma" ? ',' : '.';
}

std::optional<double> typical_population(const std::string& kind) {
  static const std::map<std::string, double> typical{{"city", 20000},
                                                     {"national_capital", 20000},
                                                     {"town", 4000},
                                                     {"village", 600},
                                                     {"hamlet", 80}};
  return typical.contains(kind) ? std::optional(typical.at(kind)) : std::nullopt;
}

std::optional<std::size_t> population_column(const Table& table, const PlaceOptions& options) {
  const auto first = column(table, options.population_field, kPopulations);
  if (!options.population_field.empty()) return first;
  for (const std::string& name : kPopulations)
    if (const auto found = find_column(table.header, {name});
        found && std::ranges::any_of(table.rows, [&](const Row& row) {
          return !row[*found].starts_with('-') &&
                 row[*found].find_first_of("123456789") != std::string::npos;
        }))
      return found;
  if (first) return first;
  const std::vector<std::size_t> others = population_columns(table.header);
  if (others.size() > 1)
    note("{} has several columns of people, and '{}' is read; '|field=' names another", table.name,
         table.header[others[0]]);
  return others.empty() ? std::nullopt : std::optional(others[0]);
}

void drop_label_rows(Table& table, std::size_t number_column) {
  const auto is_value = [](const std::string& cell) { return is_number(cell) || read_angle(cell); };
  // A row of labels or units has no number anywhere, so a mistyped value is still an error.
  while (table.rows.size() > 1 && !table.rows[0][number_column].empty() &&
         std::ranges::none_of(table.rows[0], is_value) &&
         (table.header.size() > 2 || table.rows[0][number_column].starts_with('#') ||
          words::in(table.rows[0][number_column], words::kLabelsOfCounts))) {
    table.rows.erase(table.rows.begin());
    table.lines.erase(table.lines.begin());
  }
}

std::vector<Place> places_of(const Table& table, char file_mark, const PlaceOptions& options) {
  return counted_places_of(table, file_mark, options).all;
}

Places counted_places_of(const Table& table, char file_mark, const PlaceOptions& options) {
  if (find_column(table.header, {"geonameid"})) add_credit_of(Source(table.name).path, kGeoNames);
  const bool joined = !options.join.empty();
  const bool counted =
      !joined && !options.positions_only && lower(options.population_field) != "none";
  const auto name = options.name_field.empty() ? name_column(table.header)
                                               : column(table, options.name_field, {});
  auto people = !counted ? std::nullopt : population_column(table, options);
  const auto key = column(table, options.key, kKeys);
  const auto rank = find_column(table.header, {"class"});
  const auto code = find_column(table.header, {"feature code", "fcode"});
  auto kind = find_column(table.header, {"fclass", "place"});
  if (kind && std::ranges::none_of(table.rows, [&](const Row& row) {
        return typical_population(row[*kind]) || is_one_of(row[*kind], words::kNoTowns);
      }))
    kind.reset();
  if (joined && !key)
    throw Error("{} has no key to join by; name one with `key` from: {}", table.name,
                join(table.header));
  if (counted && !people && !options.counts_optional) {
    std::vector<std::size_t> columns = plausible_counts(table);
    std::erase_if(columns, [&](std::size_t i) {
      return is_one_of(table.header[i], options.x_field + " " + options.y_field) || i == key;
    });
    people = only_plausible(table, columns, "people");
  }
  if (counted && !people && !kind && !options.counts_optional)
    note("{} has no column of people; name one with '|field=', or add one with `towns.join`",
         table.name);
  const auto counts = people ? populations(table, *people, file_mark, options)
                             : std::vector<std::optional<double>>(table.rows.size());
  if (people) record_counts(table, *people, counts);
  std::vector<Place> places;
  for (const Row& row : table.rows) {
    Place place{name ? row[*name] : fmt::format("Place {}", places.size() + 1),
                key ? row[*key] : "",
                {},
                counts[places.size()]};
    place.withheld = people && is_withheld(row[*people]);
    if (rank && is_one_of(lower(row[*rank]), "major minor"))
      place.major = lower(row[*rank]) == "major";
    place.district = code && is_no_town_code(row[*code]);
    if (kind && kind != name) {
      const auto typical = typical_population(lower(row[*kind]));
      place.district = !typical;
      place.assumed =
          typical && place.population.value_or(0) == 0;  // Geofabrik writes 0 for unknown.
      if (place.assumed) place.population = typical;
    }
    // A sum has no place, and its people are those of the other rows.
    if (is_total(place.name) && std::ranges::count(row, "") > 0) place.population.reset();
    places.push_back(std::move(place));
  }
  return {std::move(places), people ? table.header[*people] : ""};
}

Table read_joined_table(const PlaceOptions& options) {
  const Names counts = chosen(options.population_field, kPopulations);
  Table table = read_table(
      options.join,
      [&](const Row& row) {
        return find_column(row, counts) ||
               (options.population_field.empty() && !population_columns(row).empty());
      },
      fmt::format("a column such as '{}' (name another with `population_field`)", counts[0]));
  drop_label_rows(table, population_column(table, options).value_or(0));
  return table;
}

void join_population(std::vector<Place>& places, const PlaceOptions& options, Tally& tally) {
  const Table table = read_joined_table(options);
  const std::size_t counted = population_column(table, options).value_or(0);
  const std::vector<std::size_t> parts = key_columns(table, options);
  const auto people = populations(table, counted, 0, options);
  record_counts(table, counted, people);
  struct Match {
    std::vector<std::size_t> rows;
    std::vector<Place*> places;
  };
  std::map<std::string, Match> matches;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    std::string whole;
    for (const std::size_t part : parts) whole += table.rows[i][part];
    if (whole.empty() || is_total(whole)) continue;
    std::vector<std::size_t>& rows = matches[lower(plain_key(whole))].rows;
    if (rows.empty() || table.rows[rows[0]] != table.rows[i]) rows.push_back(i);
  }
  for (Place& place : places)
    if (const auto match = matches.find(lower(plain_key(place.key)));
        match != matches.end() && !place.district)
      match->second.places.push_back(&place);
  const auto name = name_column(table.header);
  std::size_t matched = 0;
  for (const auto& [key, match] : matches) {
    if (match.places.empty()) {
      for (const std::size_t row : match.rows)
        if (!words::in(table.rows[row][name.value_or(parts[0])], words::kTotals))
          tally.leave_out("not_joined", people[row].value_or(0),
                          table.rows[row][name.value_or(parts[0])]);
      continue;
    }
    const auto count = people[match.rows[0]];
    const bool alike =
        std::ranges::all_of(match.rows, [&](std::size_t row) { return people[row] == count; });
    if (match.rows.size() > 1 && !(alike && match.rows.size() == match.places.size()))
      throw Error(
          "{} has the key '{}' more than once, on lines {} and {}; add such rows up first, or join "
          "by a key that tells them apart",
          table.name, match.places[0]->key, table.lines[match.rows[0]], table.lines[match.rows[1]]);
    // The parts of one tract share its people by area.
    double whole_m2 = 0;
    for (const Place* place : match.places) whole_m2 += area_of(place->area);
    const bool shared = match.places.size() > match.rows.size();
    if (shared && !(whole_m2 > 0))
      throw Error(
          "the key '{}' belongs to {} places, so its count in {} would be used more than once; "
          "join by a key that tells them apart, with `key`",
          match.places[0]->key, match.places.size(), table.name);
    for (Place* place : match.places) {
      place->population = count && shared ? *count * area_of(place->area) / whole_m2 : count;
      place->assumed = false;
      place->withheld = is_withheld(table.rows[match.rows[0]][counted]);
    }
    matched += match.places.size();
  }
  if (matched == 0)
    throw Error("no key of {} matches a place; name the shared column with `key` and `join_key`",
                table.name);
  if (matched < places.size() || tally.reasons.contains("not_joined"))
    note("{} of {} places found in {} by their key{}", matched, places.size(), table.name,
         tally.reasons.contains("not_joined")
             ? fmt::format("; its rows that match no place hold {:.0f} people, such as {}",
                           tally.reasons.at("not_joined"), tally.largest[0].name)
             : "");
}

}  // namespace wend
