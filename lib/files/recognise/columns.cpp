#include "recognise/columns.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "io/file.hpp"
#include "io/table_numbers.hpp"
#include "recognise/words.hpp"

namespace wend {

std::optional<std::size_t> name_column(const Row& header) {
  if (const auto usual = find_column(header, split(words::kNameColumns, ' '))) return usual;
  std::optional<std::size_t> best;
  int most = 0;
  for (std::size_t i = 0; i < header.size(); ++i) {
    const bool own = words::in(header[i], words::kOwnThing);
    const bool named = words::in(header[i], words::kName);
    const int merit = words::in(header[i], words::kLargerThing) ? 0
                      : named                                   ? (own ? 3 : 2)
                      : own && words_in(header[i]).size() == 1  ? 1
                                                                : 0;
    if (merit > most) std::tie(best, most) = std::pair(i, merit);
  }
  return best;
}

std::optional<std::size_t> name_field(const Layer& layer) {
  Row header;
  for (const Field& field : layer.fields) header.push_back(field.name);
  return name_column(header);
}

std::vector<std::size_t> population_columns(const Row& header) {
  std::multimap<double, std::size_t, std::greater<>> by_year;
  for (std::size_t i = 0; i < header.size(); ++i) {
    std::string digits = header[i];
    std::erase_if(digits, [](unsigned char c) { return std::isdigit(c) == 0; });
    const double year = to_number(digits).value_or(0);
    const auto counts_everyone = [](const std::string& word) {
      return is_one_of(word, words::kPeople) || is_one_of(word, words::kEveryone);
    };
    if (words::in(header[i], words::kPeople) &&
        std::ranges::all_of(words_in(header[i]), counts_everyone) &&
        (digits.empty() || (year >= 1800 && year <= 2100)) &&
        header[i].find('%') == std::string::npos)
      by_year.emplace(year, i);
  }
  std::vector<std::size_t> columns;
  for (const auto& entry : by_year) columns.push_back(entry.second);
  return columns;
}

std::vector<std::size_t> plausible_counts(const Table& table) {
  constexpr std::size_t kSample = 1000;
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < table.header.size(); ++i) {
    const std::string& name = table.header[i];
    if (name.empty() || name_column(table.header) == i ||
        find_column({name}, split(words::kLongitudeColumns, ' ')) ||
        find_column({name}, split(words::kLatitudeColumns, ' ')) ||
        (words::in(name, words::kNoCounts) && !words::in(name, words::kPeople)))
      continue;
    std::size_t filled = 0;
    std::size_t numbers = 0;
    for (auto row = table.rows.begin(); row != table.rows.end() && filled < kSample; ++row) {
      const std::string& cell = (*row)[i];
      if (cell.empty() || cell == "0" || is_one_of(lower(cell), words::kWithheld)) continue;
      ++filled;
      numbers += is_number(cell) && !cell.starts_with('-') ? 1 : 0;
    }
    if (2 * numbers > filled) columns.push_back(i);
  }
  return columns;
}

std::optional<std::size_t> only_plausible(const Table& table,
                                          const std::vector<std::size_t>& columns,
                                          std::string_view what) {
  if (columns.empty()) return {};
  Row names;
  for (const std::size_t column : columns) names.push_back(table.header[column]);
  const std::string path = Source(table.name).path;
  if (names.size() > 1)
    throw Error(
        "{0} has several columns that could hold the {1} ({2}); name one, as in '{0}|field={3}', "
        "or say '|field=none'",
        path, what, first_few(names, 20), names[0]);
  note("{}: the column '{}' is read as the {}; '|field=' names another, or none", path, names[0],
       what);
  return columns[0];
}

}  // namespace wend
