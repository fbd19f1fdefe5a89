#pragma once

#include <span>
#include <vector>

#include "graph/network.hpp"

namespace wend {

/// What a plain earth road along a line costs, in dollars: more on a hillside, more again high up,
/// and far more over wide water. docs/methods.md gives the formula.
double road_price(const Terrain& terrain, const Line& line);

/// The numbers of the roads that cost more than `spending` for each person whom they serve.
/// `people` is by node. Existing roads are free.
///
/// What is left of each connected part is connected: the subtree of its cheapest spanning tree that
/// is worth most, as in a prize-collecting Steiner tree, and the loops on that which pay too. If
/// there are existing roads, it is what pays beyond them.
std::vector<int> unpaid_roads(const Network& network, std::span<const double> prices,
                              std::span<const double> people, double spending);

}  // namespace wend
