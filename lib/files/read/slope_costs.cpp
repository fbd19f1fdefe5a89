#include "read/slope_costs.hpp"

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/table_numbers.hpp"
#include "io/table_units.hpp"

namespace wend {

Line read_slope_costs(const std::string& source) {
  const std::vector<std::string> grade_names{"grade", "grade_percent", "grade_pct"};
  Table table = read_table(
      source,
      [&](const Row& row) { return find_column(row, grade_names) && find_column(row, {"cost"}); },
      "the columns grade, in percent, and cost");
  const std::size_t grade_column = find_column(table.header, grade_names).value_or(0);
  require_unit(table, grade_column, "percent %");
  for (Row& row : table.rows)
    if (std::string& grade = row[grade_column]; grade.ends_with('%'))
      grade = trim(grade.substr(0, grade.size() - 1));
  const auto numbers = [&](std::size_t column) {
    const char mark = decimal_mark_of(table, column);
    return column_numbers(table, column, mark != 0 ? mark : table.delimiter == ',' ? '.' : 0);
  };
  const auto grades = numbers(grade_column);
  const auto costs = numbers(find_column(table.header, {"cost"}).value_or(0));
  constexpr double kSteepest = 1e4;
  constexpr double kCostliest = 1e20;
  Line rows;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const std::string where = fmt::format("{}: line {}", table.name, table.lines[i]);
    const Point row{grades[i].value_or(kInfinity), costs[i].value_or(kInfinity)};
    if (!(std::abs(row.x) <= kSteepest && row.y <= kCostliest))
      throw Error(
          "{} needs a grade within {:g}% either way and a finite cost; grades beyond the first and "
          "the last row are closed",
          where, kSteepest);
    if (row.y < 0) throw Error("{}: the cost {} is negative", where, row.y);
    if (!rows.empty() && row.x <= rows.back().x)
      throw Error("{}: the grade {} follows {}; sort the rows so that the grades rise", where,
                  row.x, rows.back().x);
    rows.push_back(row);
  }
  if (rows.size() < 2)
    throw Error("{} has {}; it takes two rows or more to say what the grades between them cost",
                table.name, rows.empty() ? "no rows" : "only one row");
  if (rows.front().x >= 0 || rows.back().x <= 0)
    note("{} has no {} grades, so no step may go {}; give it rows for both signs", table.name,
         rows.front().x >= 0 ? "negative" : "positive",
         rows.front().x >= 0 ? "downhill" : "uphill");
  else if (std::max(-rows.front().x, rows.back().x) <= 2)
    note("{}: its grades are read as percent, so all ground steeper than {:g}% is closed",
         table.name, std::max(-rows.front().x, rows.back().x));
  record_input(
      {Source(source).path, "costs",
       fmt::format("{} grades from {:g} to {:g}%", rows.size(), rows.front().x, rows.back().x)});
  return rows;
}

}  // namespace wend
