#include "io/table_units.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/table_numbers.hpp"

namespace wend {

namespace {
/// To take one of these for another would change a result.
constexpr std::string_view kMeasures =
    "m metres meters km ft feet foot mi miles km/h kmh kph mph m/s knots s sec seconds min mins "
    "minutes h hr hours % percent deg degrees \u00b0 thousand thousands 000s '000 million millions "
    "per_km2 /km2 people/km2 m2 ha km2";
constexpr std::string_view kOtherUnits =
    "unit units text number count n no. people persons person inhabitants id code $ \u20ac \u00a3 "
    "usd eur gbp chf dollars factor ratio j/kg kg pcs each dd";

std::string plain_unit(const std::string& cell) {
  std::string unit = lower(cell);
  std::erase_if(unit, [](char c) { return c == '(' || c == ')' || c == '[' || c == ']'; });
  return trim(unit.starts_with("in ") ? unit.substr(3) : unit);
}
}  // namespace

void take_units_row(Table& table) {
  if (table.rows.size() < 2 || std::ranges::any_of(table.rows[0], is_number)) return;
  // A dash stands for no unit.
  bool any = std::ranges::all_of(
      table.rows[0], [](const std::string& cell) { return cell.empty() || cell == "-"; });
  for (std::size_t i = 0; i < table.header.size(); ++i) {
    const std::string& cell = table.rows[0][i];
    if (cell.empty() || cell == "-" || !is_number(table.rows[1][i])) continue;
    const bool is_bracketed = (cell.starts_with('(') || cell.starts_with('[')) && cell.size() > 3;
    if (!is_bracketed && !is_one_of(plain_unit(cell), kMeasures) &&
        !is_one_of(plain_unit(cell), kOtherUnits))
      return;
    any = true;
  }
  if (!any) return;
  table.units = std::move(table.rows.front());
  table.rows.erase(table.rows.begin());
  table.lines.erase(table.lines.begin());
}

void require_unit(const Table& table, std::size_t column, std::string_view fitting) {
  if (table.units.empty()) return;
  if (const std::string unit = plain_unit(table.units[column]);
      is_one_of(unit, kMeasures) && !is_one_of(unit, fitting))
    throw Error("{}: the column '{}' is in {}, by the row under the header; convert it to {}",
                table.name, table.header[column], unit, split(fitting, ' ').front());
}

}  // namespace wend
