// Internal: may change in any release.
#pragma once

#include "graph/network.hpp"
#include "graph/traffic.hpp"

namespace wend {

/// Gives each road its `flow`: the trips between the places, and a few between all junctions.
/// `nodes` has each place's node, or -1.
void add_flows(Network& network, std::span<const Town> places, std::span<const int> nodes,
               const Gravity& gravity, Assignment assignment);

/// The nearest node within reach of each place, or -1.
std::vector<int> nodes_of(const Network& network, std::span<const Town> places, double reach_m);

/// Classes whole routes as major: those that join the major places, and then the busiest others, up
/// to a share of the length. Those run from a major road to another, or out by one of the
/// `gateways`, which are the last so many places. The roads must have their flows, and given roads
/// keep their class.
void mark_backbone(Network& network, std::span<const Town> places, std::span<const int> nodes,
                   std::size_t gateways, double fraction);

}  // namespace wend
