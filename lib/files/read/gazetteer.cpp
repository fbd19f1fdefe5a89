#include "read/gazetteer.hpp"

#include <map>
#include <set>

#include "core/report.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "recognise/place_columns.hpp"
#include "recognise/words.hpp"

namespace wend {

namespace {
/// Without case, spaces and punctuation, so that "St. Helen's" is "Saint Helens".
std::string plain_name(const std::string& name) {
  std::string plain = lower(trim(name));
  if (plain.starts_with("saint ") || plain.starts_with("saint-")) plain.replace(0, 5, "st");
  std::erase_if(plain, [](unsigned char c) { return c < 128 && std::isalnum(c) == 0; });
  return plain;
}

/// Two maps put the middle of a city further apart than that of a village.
double namesake_reach_m(double people) { return std::max(3000.0, 20 * std::sqrt(people)); }

struct Namesake {
  bool by_other_name;
  double apart_m;
  std::size_t place;
  std::size_t row;
  auto operator<=>(const Namesake&) const = default;
};

/// The pairs that may be one town, likeliest first.
std::set<Namesake> namesakes(const std::vector<Place>& places, const std::vector<Place>& listed,
                             const Table& table) {
  std::multimap<std::string, std::size_t> named;
  for (std::size_t i = 0; i < places.size(); ++i)
    if (!places[i].district && !plain_name(places[i].name).empty())
      named.emplace(plain_name(places[i].name), i);
  const std::array others{find_column(table.header, {"asciiname"}),
                          find_column(table.header, {"alternatenames"})};
  std::set<Namesake> pairs;
  for (std::size_t row = 0; row < listed.size(); ++row) {
    const Place& entry = listed[row];
    if (!entry.at || !entry.population) continue;
    Names names{entry.name};
    for (const auto& column : others)
      if (column)
        std::ranges::copy(split(table.rows[row][*column], ','), std::back_inserter(names));
    for (const std::string& name : names)
      for (auto [at, end] = named.equal_range(plain_name(name)); at != end; ++at)
        if (const double apart_m =
                distance(places[at->second].at.value_or(Point{kInfinity, 0}), *entry.at);
            apart_m <= namesake_reach_m(*entry.population))
          pairs.insert({name != entry.name, apart_m, at->second, row});
  }
  return pairs;
}

/// The rows as places. Only towns that have people get a position: a gazetteer's 0 means unknown.
std::vector<Place> listed_in(const Table& table, std::size_t x_column, std::size_t y_column,
                             const Window& window, const PlaceOptions& options) {
  std::vector<Place> listed = places_of(
      table, 0,
      {.population_field = options.population_field, .decimal_mark = options.decimal_mark});
  const auto degrees = [](std::string cell) {
    std::ranges::replace(cell, ',', '.');
    return to_number(trim(cell)).value_or(kInfinity);
  };
  const Transform transform(kLonLat, window.crs);
  for (std::size_t i = 0; i < listed.size(); ++i) {
    const Point at{degrees(table.rows[i][x_column]), degrees(table.rows[i][y_column])};
    if (!listed[i].district && listed[i].population > 0 && std::abs(at.x) <= 360 &&
        std::abs(at.y) <= 90)
      listed[i].at = transform(at);
  }
  return listed;
}
}  // namespace

bool join_gazetteer(std::vector<Place>& places, const Window& window, const PlaceOptions& options,
                    Tally& tally) {
  const bool by_name = options.key.empty() && options.join_key.empty() &&
                       std::ranges::all_of(places, [](const Place& p) { return p.key == p.name; });
  if (!by_name || !is_metric(window.crs)) return false;
  const Table table = read_joined_table(options);
  const auto x = find_column(table.header, split(words::kLongitudeColumns, ' '));
  const auto y = find_column(table.header, split(words::kLatitudeColumns, ' '));
  if (!x || !y) return false;
  std::vector<Place> listed = listed_in(table, *x, *y, window, options);
  if (std::ranges::none_of(listed, [](const Place& entry) { return entry.at.has_value(); }))
    return false;
  std::set<std::size_t> found;
  const Place* farthest = nullptr;
  for (const Namesake& pair : namesakes(places, listed, table)) {
    if (!listed[pair.row].at || !found.insert(pair.place).second) continue;
    Place& place = places[pair.place];
    place.population = listed[pair.row].population;
    place.assumed = false;
    std::tie(place.joined_to, place.joined_m) = std::pair(listed[pair.row].name, pair.apart_m);
    if (farthest == nullptr || place.joined_m > farthest->joined_m) farthest = &place;
    listed[pair.row].at.reset();
  }
  if (farthest == nullptr)
    throw Error(
        "no place lies near its namesake in {}; to join them by name alone, give `key` name",
        table.name);
  for (const Place& entry : listed)
    if (entry.at && window.box.contains(*entry.at))
      tally.leave_out("not_joined", entry.population.value_or(0), entry.name);
  note(
      "{} of {} places found in {} by name and nearness; the farthest apart are {} and its {}, by "
      "{:.1f} km{}",
      found.size(), places.size(), table.name, farthest->name, farthest->joined_to,
      farthest->joined_m / 1000,
      tally.reasons.contains("not_joined") && !tally.largest.empty()
          ? fmt::format("; its other towns here hold {:.0f} people, such as {}",
                        tally.reasons.at("not_joined"), tally.largest[0].name)
          : "");
  return true;
}

}  // namespace wend
