#pragma once

#include "graph/network.hpp"

namespace wend {

inline Network weave(const std::vector<Road>& roads, const Line& stops = {}) {
  return noded(roads, stops);
}

/// Cuts the roads at the nearest point within `reach_m` of each place. Returns the node there, or
/// -1.
std::vector<int> cut_at(Network& network, const Line& places, double reach_m);

}  // namespace wend
