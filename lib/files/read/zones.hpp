#pragma once

#include "access/coverage.hpp"
#include "io/vector.hpp"

namespace wend {

/// The polygons of a file that lie in a window. `name_field` may be empty, for the likeliest.
std::vector<Zone> read_zones_in(const std::string& source, const Window& window,
                                const std::string& asked_field);

}  // namespace wend
