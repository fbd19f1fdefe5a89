#pragma once

#include <functional>

#include "cost/models.hpp"
#include "geometry/shapes.hpp"

namespace wend {

/// The cost of a metre as a function of the slope, which is a rise over a run. No slope is closed.
SlopeCost table_of_function(const std::function<double(double)>& cost);

/// From two or more rows of a grade in percent and the cost of a metre, with the grades rising and
/// no cost negative. It is straight between the rows, and closed beyond them.
SlopeCost table_of_rows(const Line& rows);

/// Herzog's (2013) fit to the energy that Minetti's walkers used, in J/kg a metre.
double herzog_cost(double slope);

/// Llobera and Sluckin's (2007) metabolic cost of a metre.
double llobera_cost(double slope);

}  // namespace wend
