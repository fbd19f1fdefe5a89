#pragma once

#include "io/table.hpp"
#include "recognise/place.hpp"

namespace wend {

/// Counts a place once where its rows plainly repeat it: rows that are the same, or a total beside
/// its parts. Other rows that share a place are added up. It says what it did. The table has a row
/// for each place.
void merge_repeats(std::vector<Place>& places, const Table& table);

}  // namespace wend
