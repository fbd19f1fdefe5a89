#pragma once

#include "access/clients.hpp"

namespace wend {

/// Up to `most` places for a new facility, on open ground where people are, and on a road if one is
/// near. Those with the most need come first. `need` has a weight for each of the clients.
std::vector<Address> candidate_sites(const TravelMap& map, const Clients& clients,
                                     std::span<const double> need, std::size_t most);

/// Gathers the clients into at most so many groups, by squares of ground and, `by_party`, by their
/// party. Those without need are in none.
std::vector<std::vector<int>> group_clients(const Clients& clients, std::span<const double> need,
                                            double cell_m, std::size_t most, bool by_party);

}  // namespace wend
