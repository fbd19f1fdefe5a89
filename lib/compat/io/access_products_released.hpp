#pragma once

#include "access/pairs.hpp"
#include "access/plan.hpp"
#include "io/access_products.hpp"

namespace wend {

/// The best first.
Layer links_layer(std::span<const PlannedRoad> links, std::span<const Gain> gains);

/// `trips` are as `trips_between` gives them, for these places with their numbers and names.
Layer pairs_layer(const Frame& frame, const std::map<int, std::string>& origins,
                  const std::map<int, std::string>& destinations, std::span<const Trip> trips,
                  bool same_places);

}  // namespace wend
