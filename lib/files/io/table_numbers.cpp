#include "io/table_numbers.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/error.hpp"
#include "core/preconditions.hpp"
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
  // A lone 28.23 among the likes of 76.684 has lost a zero, and proves nothing against a known
  // mark.
  const bool doubtful = std::ranges::any_of(table.rows, [&](const Row& row) {
    const auto point = read_number(simplify(row[column]), '.');
    const auto comma = read_number(simplify(row[column]), ',');
    return point && comma && point != comma;
  });
  const char mark = proven != 0 && !(doubtful && decimal_mark != 0) ? proven : decimal_mark;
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
          "give `decimal_mark` point or comma",
          table.name, table.lines[i], cell, table.header[column]);
  }
  return numbers;
}

bool is_number(const std::string& text) {
  return read_number(simplify(text), '.') || read_number(simplify(text), ',');
}

std::optional<Angle> read_angle(const std::string& text) {
  std::string rest = lower(text);
  bool marked = rest.find_first_of(":'\"") != std::string::npos;
  for (const std::string_view mark :
       {"\u00b0", "\u00ba", "\u02da", "\u2032", "\u2033", "\u2019", "\u201d", "\u00b4", "deg"})
    for (auto at = rest.find(mark); at != std::string::npos; at = rest.find(mark), marked = true)
      rest.replace(at, mark.size(), " ");
  if (rest.starts_with("\u2212")) rest.replace(0, 3, "-");
  if (rest.find('d') != std::string::npos &&
      rest.find('m') != std::string::npos) {  // As in 9d02m22sE.
    if (const auto at = rest.find('s', rest.find('m') + 2); at != std::string::npos) rest[at] = ' ';
    marked = true;
  }
  for (char& c : rest)
    if (std::string_view(":'\"dm").find(c) != std::string_view::npos) c = ' ';
  std::ranges::replace(rest, ',', '.');
  rest = trim(rest);
  Angle angle;
  for (const std::size_t at : {rest.size() - 1, std::size_t{0}})
    if (angle.side == 0 && at < rest.size() &&
        std::string_view("nsew").find(rest[at]) != std::string_view::npos)
      angle.side = std::exchange(rest[at], ' ');
  auto parts = split(rest, ' ');
  std::erase(parts, "");
  if (parts.empty() || parts.size() > 3 ||
      (angle.side == 0 && (parts.size() == 1 || (!marked && parts[1].size() == 3))))
    return {};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const auto number = to_number(parts[i]);
    if (!number || (i > 0 && (*number < 0 || *number > 60)) ||
        (i + 1 < parts.size() && *number != std::floor(*number)))
      return {};
    angle.degrees += std::abs(*number) / std::pow(60, i);
  }
  if (parts[0].starts_with('-') || angle.side == 's' || angle.side == 'w')
    angle.degrees = -angle.degrees;
  return angle;
}

Table table_of(const Layer& layer, const std::string& name) {
  Table table{name, {}};
  for (const Field& field : layer.fields) table.header.push_back(field.name);
  for (const Feature& feature : layer.features) {
    Row& row = table.rows.emplace_back();
    for (const Value& value : feature.values) row.push_back(trim(to_text(value)));
    table.lines.push_back(table.rows.size());
  }
  return table;
}

std::vector<std::optional<double>> field_numbers(const Layer& layer, std::size_t field,
                                                 const std::string& name) {
  require(field < layer.fields.size(), "the layer has no such field");
  Table table{name, {layer.fields[field].name}};
  std::vector<std::size_t> infinite;
  bool commas = false;
  for (const Feature& feature : layer.features) {
    std::string text = trim(to_text(feature.values[field]));
    if (is_one_of(lower(text), "inf infinity +inf")) {
      infinite.push_back(table.rows.size());
      text.clear();
    }
    commas = commas || text.find(',') != std::string::npos;
    table.rows.push_back({text});
    table.lines.push_back(table.rows.size());
  }
  auto numbers = column_numbers(table, 0, commas ? 0 : '.');
  for (const std::size_t row : infinite) numbers[row] = kInfinity;
  return numbers;
}

}  // namespace wend
