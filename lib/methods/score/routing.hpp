#pragma once

#include "graph/network.hpp"

namespace wend {

/// Average path length similarity (Van Etten's APLS), 0 to 1: how well the lengths of the shortest
/// paths between points on one network are kept on the other, as the harmonic mean of both ways.
/// A point with no counterpart within `snap_m` scores zero.
double apls(const Network& a, const Network& b, double snap_m);

/// The mean ratio of the way by road to the straight line, over pairs of places that the roads join
/// and that lie within `snap_m` of them. Zero if there are none.
double mean_detour(Network network, const Line& places, double snap_m);

/// A graph of roads that may share no vertices: they are joined where they cross, and each loose
/// end to the other roads within `gap_m`. A bridge or tunnel has no junction with what it passes.
Network routable_roads(const std::vector<Road>& roads, double gap_m);

}  // namespace wend
