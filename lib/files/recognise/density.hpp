#pragma once

#include <functional>
#include <string>

#include "geometry/shapes.hpp"

namespace wend {

/// Whether a file or its column is named with one of these words.
using IsNamed = std::function<bool(std::string_view words)>;

/// The square metres for which a file gives its people, by its unit or else its name; zero if they
/// are counts. It is an error if it is a density of no known unit.
double density_unit_m2(const std::string& path, const std::string& unit, const IsNamed& named);

/// The sides of the cells, if the points are the centres of some cells of one grid.
std::optional<Point> lattice_step(const Line& points);

}  // namespace wend
