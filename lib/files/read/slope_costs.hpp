#pragma once

#include <string>

#include "geometry/shapes.hpp"

namespace wend {

/// The rows of a table with the columns `grade`, in percent, and `cost`. It is an error unless they
/// are two or more, the grades rise and no cost is negative.
Line read_slope_costs(const std::string& source);

}  // namespace wend
