#pragma once

#include "io/table.hpp"

namespace wend {

/// The numbers of a column as people write them: with a decimal point or comma, and with points,
/// commas, spaces or apostrophes between thousands. Empty cells and marks such as "n/a" give none.
///
/// The column as a whole must show which mark is the decimal one. If it cannot, as when it holds
/// only the likes of 1.234, `decimal_mark` decides; if that is zero too, it is an error.
std::vector<std::optional<double>> column_numbers(const Table& table, std::size_t column,
                                                  char decimal_mark);

/// The decimal mark that a column's values prove, or zero.
char decimal_mark_of(const Table& table, std::size_t column);

}  // namespace wend
