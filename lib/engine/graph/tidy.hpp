// Internal: may change in any release.
#pragma once

#include <vector>

#include "graph/network.hpp"

namespace wend {

/// Takes the longest new side out of every loop that is shorter than `least_m`. Roads that then
/// merely continue each other are joined, except at `stops`.
std::vector<Road> open_small_loops(std::vector<Road> roads, double least_m, const Line& stops);

/// For each road, the length of the connected part that it is in. Only the roads that `count` join
/// parts and add to them.
std::vector<double> part_lengths(const Network& network, bool (*counts)(const Road&) = nullptr);

/// Takes out some roads, and the new ones that then lead to no stop.
std::vector<Road> remove_roads(std::vector<Road> roads, const std::vector<int>& gone,
                               const Line& stops);

}  // namespace wend
