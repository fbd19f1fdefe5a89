#pragma once

#include "network/demand.hpp"
#include "network/missing_links.hpp"
#include "network/tree.hpp"

namespace wend {

struct NetworkOptions {
  std::string method = "demand";  ///< demand, tree, straight-tree or straight-gabriel.
  std::string neighbours = "16";
  std::uint64_t seed = 1;
  DemandOptions demand;
  TreeOptions tree;
  std::vector<Road> existing;  ///< For the demand method to take as given.

  /// How far a town may be from its road.
  double town_reach_cells() const { return existing.empty() ? 0 : kServedCells; }
};

/// Only the roads, which meet only at their ends.
std::vector<Road> generate_roads(const Terrain& terrain, std::span<const Town> towns,
                                 const NetworkOptions& options);

/// A road network between the towns, with every road's class, grade and flow.
Network build_network(const Terrain& terrain, std::span<const Town> towns,
                      const NetworkOptions& options);

}  // namespace wend
