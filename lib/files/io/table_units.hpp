#pragma once

#include "io/table.hpp"

namespace wend {

/// Moves a first row to the table's `units`, if it has no number and has only units over the
/// numbers of the next.
void take_units_row(Table& table);

/// Throws if a column's row of units names a known unit that is none of the `fitting` ones, which
/// have spaces between them.
void require_unit(const Table& table, std::size_t column, std::string_view fitting);

}  // namespace wend
