#pragma once

#include "alignment/route_search.hpp"

namespace wend {

CostTerms cost_of(const Pricing& pricing, const Waypoints& waypoints);

}  // namespace wend
