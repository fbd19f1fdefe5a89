#include "io/table_numbers.hpp"

#include <algorithm>
#include <array>

#include "core/error.hpp"
#include "core/text.hpp"

namespace wend {

namespace {
/// With a plain minus, and an underscore for each separator that can only mean thousands.
std::string simplify(std::string text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kSpellings{
      {{"\u2212", "-"},
       {"\u00b0", ""},
       {"\u00a0", "_"},
       {"\u202f", "_"},
       {"\u2009", "_"},
       {"\u2019", "_"},
       {"'", "_"},
       {" ", "_"}}};
  for (const auto& [from, to] : kSpellings)
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at))
      text.replace(at, from.size(), to);
  return text;
}

/// Thousands come in threes, or in India's twos before the last three.
std::optional<double> read_number(std::string text, char mark) {
  std::ranges::replace(text, mark == '.' ? ',' : '.', '_');
  std::ranges::replace(text, mark, '.');
  const std::size_t start = text.find_first_not_of("+-");
  const std::size_t end = std::min(text.find('.'), text.size());
  if (start > end || text.find('_', end) != std::string::npos) return {};
  const auto groups = split(text.substr(start, end - start), '_');
  for (std::size_t i = 0; groups.size() > 1 && i < groups.size(); ++i) {
    const std::size_t digits = groups[i].size();
    const bool fits = i == 0 ? digits >= 1 && digits <= 3 && groups[0][0] != '0'
                             : digits == 3 || (digits == 2 && i + 1 < groups.size());
    if (!fits) return {};
  }
  std::erase(text, '_');
  return to_number(text);
}

bool means_missing(const std::string& text) {
  constexpr std::array<std::string_view, 12> kMarks{
      "", "-", "--", "\u2013", "\u2014", "na", "n/a", "#n/a", "null", "none", "nan", "(x)"};
  return std::ranges::count(kMarks, lower(text)) > 0;
}
}  // namespace

char decimal_mark_of(const Table& table, std::size_t column) {
  for (const Row& row : table.rows) {
    const std::string text = simplify(row[column]);
    const bool point = read_number(text, '.').has_value();
    if (point != read_number(text, ',').has_value()) return point ? '.' : ',';
  }
  return 0;
}

std::vector<std::optional<double>> column_numbers(const Table& table, std::size_t column,
                                                  char decimal_mark) {
  const char proven = decimal_mark_of(table, column);
  const char mark = proven != 0 ? proven : decimal_mark;
  std::vector<std::optional<double>> numbers;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const std::string& cell = table.rows[i][column];
    const auto number = numbers.emplace_back(read_number(simplify(cell), mark == 0 ? '.' : mark));
    if (!number && !means_missing(cell))
      throw Error(
          "{}: line {}: '{}' in column '{}' is not a number like the others; correct it or leave "
          "it empty",
          table.name, table.lines[i], cell, table.header[column]);
    if (mark == 0 && number != read_number(simplify(cell), ','))
      throw Error(
          "{}: line {}: '{}' in column '{}' could hold a decimal mark or a thousands separator; "
          "give --decimal-mark point or comma",
          table.name, table.lines[i], cell, table.header[column]);
  }
  return numbers;
}

}  // namespace wend
