#pragma once

#include "graph/traffic.hpp"
#include "grid/terrain.hpp"
#include "search/surface.hpp"

namespace wend {

/// Somewhere that trips start: a town, or a gateway that stands for the world beyond the edge.
struct Hub {
  Cell cell;
  double people = 0;
};

/// A road that might be built between two hubs.
struct Link {
  int from = 0;
  int to = 0;
  double cost = 0;
  double flow = 0;
};

/// Where roads would leave the area by land: the points of its edge that are cheapest to reach from
/// the towns, `spacing_m` apart. Each has `pull` times the people of the town nearest to it.
std::vector<Hub> find_gateways(const Terrain& terrain, const Surface& surface,
                               std::span<const Hub> towns, double spacing_m, double pull);

/// Links between neighbouring hubs at their least cost over the terrain. They join every two hubs
/// that any road could.
std::vector<Link> neighbour_links(const Surface& surface, std::span<const Hub> hubs);

/// Sends trips over the links, several times, with busy links cheaper by up to `bundling`.
void load_links(std::vector<Link>& links, std::span<const Hub> hubs, const Gravity& gravity,
                double bundling);

}  // namespace wend
