#pragma once

#include "graph/traffic.hpp"
#include "network/hubs.hpp"

namespace wend {

/// A road that might be built between two hubs.
struct Link {
  int from = 0;
  int to = 0;
  double cost = 0;
  double traffic = 0;  ///< With 1 for the median link.
  double worth = 0;    ///< How well it pays, with 1 for a middling link.
  Path way{};          ///< Its rough course, from one hub to the other.
};

/// Links between neighbouring hubs, and between neighbours among the largest quarter and sixteenth,
/// at their cost over the overview. Hubs are neighbours if their least-cost catchments touch, as in
/// a Delaunay triangulation. The links join every two hubs that any road could, though some may
/// prove to have no way on the finer cells. No two hubs may share a cell.
std::vector<Link> candidate_links(const Overview& overview, std::span<const Hub> hubs);

/// Sends trips over the links, several times, with busy links cheaper by up to `bundling`. Sorts
/// them, busiest first, and sets their worth: traffic, times the people at the larger end, over the
/// cost to the power 1.5.
void weigh_links(std::vector<Link>& links, std::span<const Hub> hubs, const Gravity& gravity,
                 double bundling);

}  // namespace wend
