#pragma once

#include "geometry/layer.hpp"
#include "io/table.hpp"

namespace wend {

// Columns that have none of the usual names, by the words in theirs.

/// That of the rows' own names, such as "Facility name", and not of their districts'.
std::optional<std::size_t> name_column(const Row& header);
std::optional<std::size_t> name_field(const Layer& layer);

/// Those that count everyone, such as "population_2020" but not "pop_0_4". The latest year is
/// first.
std::vector<std::size_t> population_columns(const Row& header);

/// The columns of numbers whose names do not rule out a count of people, as an id's or a height's
/// would.
std::vector<std::size_t> plausible_counts(const Table& table);

/// Of the columns that could hold `what`, the one, with a note that says so. It is an error if
/// there are several.
std::optional<std::size_t> only_plausible(const Table& table,
                                          const std::vector<std::size_t>& columns,
                                          std::string_view what);

}  // namespace wend
