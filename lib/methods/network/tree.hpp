#pragma once

#include <cstdint>

#include "cost/martek.hpp"
#include "graph/network.hpp"
#include "grid/neighbourhood.hpp"

namespace wend {

struct TreeOptions {
  MartekOptions cost;
  std::string minor = "nearest";  ///< nearest, rrt or none.
  double max_road_cost = 50;      ///< Of one road of the random tree.
  double roads_per_iteration = 10;
  bool unpruned = false;
};

/// The method of Martek (2012): major towns joined by Prim's rule, then the minor ones in the same
/// way or by a rapidly exploring random tree. Every town that a road can reach is joined.
std::vector<Road> tree_roads(const Terrain& terrain, std::span<const Town> towns,
                             const Neighbourhood& neighbourhood, const TreeOptions& options,
                             std::uint64_t seed);

}  // namespace wend
