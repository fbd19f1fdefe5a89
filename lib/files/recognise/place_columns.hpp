// Internal: may change in any release.
#pragma once

#include "core/tally.hpp"
#include "io/table.hpp"
#include "io/vector.hpp"
#include "recognise/place.hpp"

namespace wend {

// What the columns of a table of places mean.

using Names = std::vector<std::string>;

/// The name that the user gave, or else the usual ones.
Names chosen(const std::string& given, const Names& usual);
char given_mark(const PlaceOptions& options);

/// Whether a row names a column of each coordinate, by the usual names.
bool is_header_of_places(const Row& row);

/// The column that the options name, or else the first of the usual ones that holds anyone.
std::optional<std::size_t> population_column(const Table& table, const PlaceOptions& options);

/// Takes out the rows of labels that some publishers put under the header.
void drop_label_rows(Table& table, std::size_t number_column);

/// The attributes of places, without their positions.
std::vector<Place> places_of(const Table& table, char file_mark, const PlaceOptions& options);

struct Places {
  std::vector<Place> all;
  std::string column;  ///< Of their people; empty if there is none.
};
Places counted_places_of(const Table& table, char file_mark, const PlaceOptions& options);

/// The table that `options.join` names.
Table read_joined_table(const PlaceOptions& options);

/// Gives the places the populations in `options.join`. No count is used twice or lost unsaid.
void join_population(std::vector<Place>& places, const PlaceOptions& options, Tally& tally);

/// The usual population of an OpenStreetMap kind of place; nothing if it is no town of its own.
std::optional<double> typical_population(const std::string& kind);

}  // namespace wend
