#pragma once

#include "geometry/layer.hpp"
#include "io/table.hpp"

namespace wend {

/// The numbers of a column as people write them: with a decimal point or comma, and with points,
/// commas, spaces or apostrophes between thousands. Empty cells and marks such as "n/a" give none.
///
/// The column as a whole must show which mark is the decimal one. If it cannot, as when it holds
/// only the likes of 1.234, `decimal_mark` decides; if that is zero too, it is an error. So is a
/// value that contradicts `decimal_mark` beside such ones.
std::vector<std::optional<double>> column_numbers(const Table& table, std::size_t column,
                                                  char decimal_mark);

/// The decimal mark that a column's values prove, or zero.
char decimal_mark_of(const Table& table, std::size_t column);

/// Whether the text is a number with either decimal mark.
bool is_number(const std::string& text);

struct Angle {
  double degrees = 0;  ///< Negative to the south and west.
  char side = 0;       ///< n, s, e or w, if the text has one.
};

/// Degrees with minutes, seconds or a side, as in 9°02'22"E. Nothing for a plain number.
std::optional<Angle> read_angle(const std::string& text);

/// A layer's attributes as text, with a feature's number as its line.
Table table_of(const Layer& layer, const std::string& name);

/// The numbers of a layer's field, which may be text and may hold "inf".
std::vector<std::optional<double>> field_numbers(const Layer& layer, std::size_t field,
                                                 const std::string& name);

}  // namespace wend
