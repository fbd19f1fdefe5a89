#pragma once

#include "alignment/route_graph.hpp"

namespace wend {

/// A* over cells and headings. A span or an approach shares the state of the nearest heading, but
/// the turn out of it is taken from its true direction.
FoundLeg search_with_turns(const RouteGraph& graph, const CostToGoal& to_goal,
                           const std::vector<Cell>& steps);

}  // namespace wend
