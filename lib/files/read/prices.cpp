#include "read/prices.hpp"

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/report.hpp"
#include "core/spelling.hpp"
#include "io/file.hpp"
#include "io/table_numbers.hpp"
#include "io/table_units.hpp"
#include "recognise/words.hpp"

namespace wend {
namespace {

void read_rows(const std::string& source, Prices& prices) {
  const auto names = split(words::kPriceColumns, ' ');
  Table table = read_table(
      source, [&](const Row& row) { return find_column(row, {"item"}) && find_column(row, names); },
      "the columns item and price");
  const std::size_t items = find_column(table.header, {"item"}).value_or(0);
  const std::size_t column = find_column(table.header, names).value_or(0);
  require_unit(table, column, "units");
  for (Row& row : table.rows) row[column] = without_currency(row[column]);
  for (std::size_t i = 0; i < table.rows.size(); ++i)
    if (const std::string& cell = table.rows[i][column];
        decimal_mark_of(table, column) == 0 && table.delimiter != ';' && cell.size() > 4 &&
        cell[cell.size() - 4] == '.')
      throw Error(
          "{}: line {}: '{}' could hold a decimal point or a thousands separator; write it "
          "without, or with more decimals",
          table.name, table.lines[i], cell);
  const auto numbers =
      column_numbers(table, column,
                     decimal_mark_of(table, column) != 0 ? decimal_mark_of(table, column)
                     : table.delimiter == ';'            ? ','
                                                         : '.');
  Row keys;
  for (const ItemName& item : kItems) keys.emplace_back(item.key);
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const Row& row = table.rows[i];
    const std::string where = fmt::format("{}: line {}", table.name, table.lines[i]);
    const auto item = find_column(keys, {row[items]});
    if (!item && words::in(row[items], words::kTotals)) continue;
    if (!item)
      throw Error("{}: '{}' is no item{}; the items are {}", where, row[items],
                  did_you_mean(row[items], keys), join(keys));
    const double price = numbers[i].value_or(-1);
    if (!(price >= 0 && price < 1e18))
      throw Error("{}: the price of {} must be a number from 0 up, not '{}'", where, keys[*item],
                  row[column]);
    if (!std::exchange(prices.assumed.at(*item), false) && prices.each.amounts.at(*item) != price)
      throw Error("{}: {} already has another price", where, keys[*item]);
    prices.each.amounts.at(*item) = price;
  }
  if (table.rows.empty()) throw Error("{} has no rows of prices", table.name);
  record_input({Source(source).path, "prices",
                fmt::format("{} items", std::ranges::count(prices.assumed, false))});
}

/// No country builds everything at five times the usual prices, or at a fifth of them.
bool in_another_currency(const Prices& given, const Prices& usual) {
  constexpr double kTimes = 5;
  std::vector<double> ratios;
  for (std::size_t i = 0; i < kItems.size(); ++i)
    if (!given.assumed.at(i) && given.each.amounts.at(i) > 0)
      ratios.push_back(given.each.amounts.at(i) / usual.each.amounts.at(i));
  return !ratios.empty() &&
         (std::ranges::min(ratios) > kTimes || std::ranges::max(ratios) < 1 / kTimes);
}

void convert_the_rest(const std::string& source, Prices& prices, const Prices& usual) {
  const double rate = prices.each[Item::kRoad] / usual.each[Item::kRoad];
  if (prices.assumed.front() || rate == 0)
    throw Error(
        "{}: its prices are so far from the built-in ones that they must be in another currency; "
        "add a row for road_km, by which the others are then converted",
        source);
  for (std::size_t i = 0; i < kItems.size(); ++i)
    if (prices.assumed.at(i)) prices.each.amounts.at(i) *= rate;
  note(
      "{} is in another currency, so the prices that it leaves out are scaled as its road_km is, "
      "by {:.4g}",
      source, rate);
}

}  // namespace

std::string without_currency(const std::string& cell) {
  const std::size_t first = cell.find_first_of("0123456789-(.,");
  const std::size_t last = cell.find_last_of("0123456789)");
  const auto is_currency = [](const std::string& text) {
    return text.empty() || is_one_of(text, words::kCurrencySigns) ||
           (text.size() == 3 &&
            std::ranges::all_of(text, [](unsigned char c) { return std::isupper(c) != 0; }));
  };
  return last != std::string::npos && first <= last && is_currency(trim(cell.substr(0, first))) &&
                 is_currency(trim(cell.substr(last + 1)))
             ? cell.substr(first, last + 1 - first)
             : cell;
}

Prices read_prices(const std::string& source, const Prices& usual) {
  Prices prices = usual;
  if (!source.empty()) read_rows(source, prices);
  prices.in_dollars = !in_another_currency(prices, usual);
  if (!prices.in_dollars && std::ranges::count(prices.assumed, true) > 0)
    convert_the_rest(source, prices, usual);
  std::vector<std::string> assumed;
  for (std::size_t i = 0; i < kItems.size(); ++i)
    if (prices.assumed.at(i))
      assumed.push_back(fmt::format("{} {:.0f}", kItems.at(i).key, prices.each.amounts.at(i)));
  if (!assumed.empty())
    note("{} built-in prices are assumptions{}, so give your own with `prices`: {}",
         source.empty() ? "the" : source + " leaves out some items; their",
         prices.in_dollars ? " in US dollars" : "", join(assumed));
  return prices;
}

}  // namespace wend
