#pragma once

#include "core/memory.hpp"
#include "network/demand.hpp"
#include "network/missing_links.hpp"
#include "network/tree.hpp"

namespace wend {

enum class Method { kDemand, kTree, kStraightTree, kStraightGabriel };

/// In the order of `Method`.
const std::vector<std::string>& method_names();
Method method_named(const std::string& name);

/// How the towns that are not major are joined.
enum class Minor { kNearest, kRandomTree, kNone };

struct NetworkOptions {
  std::string method = "demand";  ///< demand, tree, straight-tree or straight-gabriel.
  std::string neighbours = "16";
  std::uint64_t seed = 1;
  DemandOptions demand;
  TreeOptions tree;
  std::vector<Road> existing;  ///< For the demand method to take as given.

  Method chosen_method() const { return method_named(method); }
  /// For every method, though its name is among the tree's options.
  Minor minor() const {
    return tree.minor == "none"  ? Minor::kNone
           : tree.minor == "rrt" ? Minor::kRandomTree
                                 : Minor::kNearest;
  }

  /// How far a town may be from its road.
  double town_reach_cells() const { return existing.empty() ? 0 : kServedCells; }
};

/// Only the roads, which meet only at their ends.
std::vector<Road> generate_roads(const Terrain& terrain, std::span<const Town> towns,
                                 const NetworkOptions& options);

/// A road network between the towns, with every road's class, grade and flow.
Network build_network(const Terrain& terrain, std::span<const Town> towns,
                      const NetworkOptions& options);

/// What building needs beside the terrain. With `several`, each thread builds a network of its own.
Footprint network_footprint(const NetworkOptions& options, bool several);

}  // namespace wend
