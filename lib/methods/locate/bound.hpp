#pragma once

#include <functional>

#include "locate/exchange.hpp"

namespace wend {

/// A lower bound on the cost of as many sites as `good` has, by Lagrangian relaxation of the rule
/// that each client takes one site, and subgradient steps. Now and then it calls `suggest` with the
/// sites of the relaxed problem, which returns the least cost known.
double lagrangian_bound(const LocationProblem& problem, const OpenSites& good,
                        const std::function<double(const std::vector<int>&)>& suggest);

}  // namespace wend
