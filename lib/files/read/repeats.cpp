#include "read/repeats.hpp"

#include <map>

#include "core/report.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "recognise/columns.hpp"

namespace wend {

namespace {
using SharedRows = std::vector<std::size_t>;

/// The rows of each place that has several: those with one outline, or with one point and name.
std::vector<SharedRows> rows_sharing_a_place(const std::vector<Place>& places, bool named) {
  std::map<std::tuple<Point, double, std::string>, SharedRows> by_place;
  for (std::size_t i = 0; i < places.size(); ++i)
    if (const Place& place = places[i];
        place.at && std::isfinite(place.at->x) && place.population && !place.district)
      by_place[{*place.at, area_of(place.area), named && place.area.empty() ? place.name : ""}]
          .push_back(i);
  std::vector<SharedRows> shared;
  for (auto& entry : by_place)
    if (entry.second.size() > 1) shared.push_back(std::move(entry.second));
  return shared;
}

/// Whether two rows differ at most in a number that counts the rows.
bool are_the_same(const Table& table, std::size_t a, std::size_t b) {
  for (std::size_t i = 0; i < table.header.size(); ++i)
    if (table.rows[a][i] != table.rows[b][i] && !table.header[i].empty() &&
        !is_one_of(lower(table.header[i]), "fid ogc_fid objectid index"))
      return false;
  return true;
}

/// Whether the largest of three or more rows holds as many people as all the others.
bool has_a_total(const SharedRows& rows, const std::vector<Place>& places) {
  double sum = 0;
  double most = 0;
  for (const std::size_t row : rows) {
    sum += places[row].population.value_or(0);
    most = std::max(most, places[row].population.value_or(0));
  }
  return rows.size() > 2 && std::abs(sum - 2 * most) <= 0.5;
}
}  // namespace

void merge_repeats(std::vector<Place>& places, const Table& table) {
  const std::string path = Source(table.name).path;
  const bool named = name_column(table.header).has_value();
  std::vector<SharedRows> shared = rows_sharing_a_place(places, named);
  std::vector<bool> is_repeat(places.size());
  std::vector<std::string> doubled;
  // Two households without names may well be alike, and lie at one address.
  for (SharedRows& rows : shared)
    if (named || !places[rows[0]].area.empty()) {
      SharedRows kept;
      for (const std::size_t row : rows)
        if (std::ranges::any_of(
                kept, [&](std::size_t other) { return are_the_same(table, row, other); })) {
          is_repeat[row] = true;
          doubled.push_back(places[row].name);
        } else {
          kept.push_back(row);
        }
      rows = std::move(kept);
    }
  if (!doubled.empty())
    note("{}: {} rows repeat an earlier one, and are counted once: {}", path, doubled.size(),
         first_few(doubled));
  std::erase_if(shared, [](const SharedRows& rows) { return rows.size() < 2; });
  const bool totals = std::ranges::all_of(shared, [&](const SharedRows& rows) {
    return (named || !places[rows[0]].area.empty()) && has_a_total(rows, places);
  });
  std::vector<std::string> names;
  for (const SharedRows& rows : shared) {
    names.push_back(places[rows[0]].name);
    const std::size_t total =
        std::ranges::max(rows, {}, [&](std::size_t row) { return places[row].population; });
    for (const std::size_t row : rows) is_repeat[row] = totals && row != total;
  }
  if (!names.empty())
    note("{}: {} places have several rows, such as {}; {}", path, names.size(), first_few(names, 3),
         totals ? "one row of each is the sum of the others, so only that is counted"
                : "they are added up, which is wrong if they repeat the same people, as rows for "
                  "several years or variables do");
  std::vector<Place> kept;
  for (std::size_t i = 0; i < places.size(); ++i)
    if (!is_repeat[i]) kept.push_back(std::move(places[i]));
  places = std::move(kept);
}

}  // namespace wend
