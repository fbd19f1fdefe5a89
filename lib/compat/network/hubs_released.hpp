#pragma once

#include "network/hubs.hpp"

namespace wend {

/// The cell of each hub, as the sources of a search.
std::vector<Path> cells_of(std::span<const Hub> hubs);

/// A city is no point: this puts a ring of suburbs round each town large enough to show, on the
/// best ground there, and an inner and an outer one round a city. `radius_m` is that of a town of
/// 25,000, and grows with the root of the population.
void add_suburbs(std::vector<Hub>& hubs, const Terrain& terrain, const Surface& surface,
                 double radius_m);

/// Adds the places where roads would leave the area by land: the points of its edge that are the
/// cheapest to reach within `spacing_m`. Each has `pull` times the people of the nearest hub.
void add_gateways(std::vector<Hub>& hubs, const Terrain& terrain, const Surface& surface,
                  double spacing_m, double pull);

}  // namespace wend
