#pragma once

#include <span>

#include "grid/terrain.hpp"
#include "search/overview.hpp"
#include "search/surface.hpp"

namespace wend {

/// Somewhere that trips start.
struct Hub {
  enum class Kind { kTown, kSuburb, kGateway, kSettlement };
  Cell cell;
  double people = 0;
  Kind kind = Kind::kTown;
};

/// A city is no point: this puts a ring of suburbs round each town large enough to show, on the
/// best ground there, and an inner and an outer one round a city. `radius_m` is that of a town of
/// 25,000, and grows with the root of the population. No ring is smaller than `least_m`.
void add_suburbs(std::vector<Hub>& hubs, const Terrain& terrain, const Surface& surface,
                 double radius_m, double least_m);

/// Adds the places where roads would leave the area by land: the points of its edge that are the
/// cheapest to reach within `spacing_m`. Each has `pull` times the people of the nearest hub.
void add_gateways(std::vector<Hub>& hubs, const Terrain& terrain, const Overview& overview,
                  double spacing_m, double pull);

}  // namespace wend
