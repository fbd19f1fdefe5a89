#pragma once

#include <string>
#include <vector>

#include "io/json.hpp"
#include "map/figures.hpp"

namespace wend {

// The parts of a report, as HTML in which users' text stays text.

/// The features on the map that a table's rows stand for.
struct RowLinks {
  std::size_t layer = 0;                ///< Among the scene's.
  std::vector<std::size_t> features{};  ///< For the rows in order, or none at all.
  std::string picture{};                ///< Of those features, to stand above the table.
};

/// A list of rows under its heading, with its caption and plot if it has any.
std::string table_of(const std::string& key, const Json& rows, const Run& run = {},
                     const RowLinks& links = {});

/// An object's keys and values.
std::string values_of(const Json& object, const Run& run = {});

}  // namespace wend
