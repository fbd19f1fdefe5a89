#include "read/time_table.hpp"

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/table_numbers.hpp"
#include "io/table_units.hpp"
#include "recognise/place_columns.hpp"
#include "recognise/words.hpp"

namespace wend {

namespace {
/// Numbers names in the order in which they come.
struct Numbering {
  std::map<std::string, std::size_t> numbers;
  std::vector<std::string> names;

  std::size_t of(const std::string& name) {
    const auto [at, added] = numbers.emplace(trim(name), names.size());
    if (added) names.push_back(at->first);
    return at->second;
  }

  /// Names that differ only in case or punctuation may be codes, so they stay apart.
  void note_lookalikes(const std::string& file) const {
    std::map<std::string, std::string> seen;
    for (const std::string& name : names) {
      std::string plain = lower(name);
      std::erase_if(plain, [](unsigned char c) { return std::ispunct(c) != 0 && c != '-'; });
      if (const auto [other, added] = seen.emplace(plain, name); !added) {
        note("{} has both '{}' and '{}', which count as two places", file, other->second, name);
        return;
      }
    }
  }
};

/// Leaves out a row of totals, and refuses any other that lacks one of its places.
void keep_pairs(Table& table, std::size_t from, std::size_t to) {
  for (std::size_t i = table.rows.size(); i-- > 0;) {
    const Row& row = table.rows[i];
    if (!trim(row[from]).empty() && !trim(row[to]).empty()) continue;
    if (!words::in(row[from] + row[to], words::kTotals))
      throw Error("{}: line {} needs a place in both '{}' and '{}'", table.name, table.lines[i],
                  table.header[from], table.header[to]);
    table.rows.erase(table.rows.begin() + static_cast<std::ptrdiff_t>(i));
    table.lines.erase(table.lines.begin() + static_cast<std::ptrdiff_t>(i));
  }
}
}  // namespace

TimeTable read_time_table(const std::string& source) {
  const std::array<Row, 3> headings{Row{"from", "from_id", "origin", "origin_id"},
                                    Row{"to", "to_id", "destination", "destination_id"},
                                    Row{"minutes", "travel_time", "travel_time_p50"}};
  Table table = read_table(
      source,
      [&](const Row& row) {
        return std::ranges::all_of(
            headings, [&](const Row& names) { return find_column(row, names).has_value(); });
      },
      "the columns from, to and minutes");
  const auto column = [&](int i) { return find_column(table.header, headings.at(i)).value_or(0); };
  keep_pairs(table, column(0), column(1));
  if (table.rows.empty()) throw Error("{} has no rows under its header", table.name);
  const auto numbers = [&](std::size_t at) {
    return column_numbers(table, at, table.delimiter == ';' ? ',' : '.');
  };
  require_unit(table, column(2), "minutes min mins");
  for (Row& row : table.rows)
    if (is_one_of(lower(row[column(2)]), "inf +inf infinity")) row[column(2)].clear();
  const auto minutes = numbers(column(2));
  const std::string field = Source(source).heeded_field();
  const auto counted =
      lower(field) == "none" ? std::nullopt : population_column(table, {.population_field = field});
  if (counted) require_unit(table, *counted, "people");
  const auto people =
      counted ? numbers(*counted) : std::vector<std::optional<double>>(minutes.size(), 1);
  Numbering from;
  Numbering to;
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (const std::array ends{column(0), column(1)}; const Row& row : table.rows)
    pairs.emplace_back(from.of(row[ends[0]]), to.of(row[ends[1]]));
  from.note_lookalikes(table.name);
  to.note_lookalikes(table.name);
  const std::size_t clients = from.names.size();
  plan_more_memory(3.0 * sizeof(float) * static_cast<double>(clients * to.names.size()), source,
                   "give fewer candidates");
  TimeTable times{to.names, std::vector<double>(clients, -1),
                  std::vector(clients * to.names.size(), kNoData)};
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const std::size_t client = pairs[i].first;
    const auto fail = [&](const char* what) {
      throw Error("{}: line {}: '{}' {}", table.name, table.lines[i], from.names[client], what);
    };
    if (minutes[i] < 0 && minutes[i]) fail("has minutes below zero");
    if (people[i] && !(*people[i] >= 0)) fail("has people below zero");
    if (people[i] && times.people[client] >= 0 && times.people[client] != people[i])
      fail("had other people on an earlier line");
    times.people[client] = people[i].value_or(times.people[client]);
    float& own = times.minutes[pairs[i].second * clients + client];
    const auto given = static_cast<float>(minutes[i].value_or(kInfinity));
    if (!std::isnan(own) && own != given)
      fail("had other minutes to that place on an earlier line");
    own = given;
  }
  if (const auto none = std::ranges::find(times.people, -1); none != times.people.end())
    throw Error("{}: no line gives the people of '{}'", table.name,
                from.names[none - times.people.begin()]);
  std::vector<std::string> gaps;
  for (std::size_t i = 0; i < times.minutes.size(); ++i) {
    const std::string& start = from.names[i % clients];
    if (std::isnan(times.minutes[i]))
      times.minutes[i] = start == to.names[i / clients] ? 0 : kUnreached;
    if (times.minutes[i] == kUnreached) gaps.push_back(start + " to " + to.names[i / clients]);
  }
  if (!gaps.empty())
    note("{} has no minutes for {} of its {} pairs, which are taken to have no way: {}", table.name,
         gaps.size(), times.minutes.size(), first_few(gaps));
  record_input({Source(source).path, "times",
                fmt::format("{} places to {} candidates", clients, to.names.size()), "min"});
  return times;
}

}  // namespace wend
