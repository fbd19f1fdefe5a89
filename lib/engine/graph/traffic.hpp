#pragma once

#include "graph/graph.hpp"

namespace wend {

/// The gravity model: two places exchange (people x people)^mass / cost^decay trips.
struct Gravity {
  double mass = 1;
  double decay = 2.1;
};

/// All-or-nothing assignment: the trips on each edge when all take their cheapest way. `people` is
/// by node.
///
/// Small places trade only nearby: a pair counts if the lesser is among the nodes nearest to the
/// greater, whose range shrinks with its rank. So time grows as n log n, not as n squared.
std::vector<double> traffic(const Graph& graph, std::span<const double> people,
                            const Gravity& gravity);

/// A rough assignment gives each place a sixth of the range, and takes a third of the time.
enum class Assignment { kFull, kRough };
std::vector<double> traffic(const Graph& graph, std::span<const double> people,
                            const Gravity& gravity, Assignment assignment);

}  // namespace wend
