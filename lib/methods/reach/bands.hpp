#pragma once

#include <functional>
#include <span>
#include <string>

#include "geometry/layer.hpp"
#include "grid/people.hpp"

namespace wend {

// What lies within given costs.

/// A cell's cost, or kNoData if it is not reached.
using CostAt = std::function<float(Cell)>;

/// The people within each of some rising limits, and last all who are reached.
std::vector<double> people_within(const People& people, const Frame& frame, const CostAt& cost,
                                  std::span<const double> limits);

/// An outline along the edges of cells, made smooth and rid of specks and pinholes. It stays within
/// half a cell of where it was, and on the frame's edge.
Area smooth_outline(const Area& cells, const Frame& frame);

/// A cost for people to read: "45 min" or "1 h 30 min" for a `unit` of "s" or "min", else the
/// number.
std::string describe_cost(double cost, const std::string& unit);

}  // namespace wend
