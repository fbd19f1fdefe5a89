#pragma once

#include <set>
#include <string>
#include <vector>

#include "access/coverage.hpp"
#include "access/ground.hpp"
#include "access/speeds.hpp"
#include "read/roads.hpp"

namespace wend {

// The layers that travel times are made from. `speeds` is the user's table, and may be empty. A
// class of the cover with no speed, there or built in, is an error that lists all such.

struct Cover {
  Grid<float> paces;
  Grid<std::uint8_t>
      roads{};  ///< 1 on classes from 1000 up that are open; empty if there are none.
};

/// `name_field` may be empty, for the likeliest.
std::vector<Zone> read_zones(const std::string& source, const Frame& frame,
                             const std::string& name_field);

/// Adds kUrban to the cells in polygons, or where a raster is above zero or of its `|classes=`.
void mark_urban(Grid<std::uint8_t>& marks, const std::string& source, const Frame& frame);

}  // namespace wend
