#pragma once

#include "plan/objective.hpp"

namespace wend {

struct Choice {
  std::vector<int> order;  ///< In which to build: at each step, the most benefit for the money.
  std::optional<double> cheapest_useful;   ///< The least that any gain costs, whatever the budget.
  std::vector<double> standalone_gains{};  ///< The gain of each project by itself.
};

/// The projects that together gain the most within the budget. This is a knapsack problem whose
/// gains interact. A dozen projects or fewer are tried in every combination, which is exact. More
/// are taken by Minoux's lazy greedy rule, singly or in groups that only pay together, and then
/// exchanged in a local search; that may miss the best. The choice does not depend on the threads
/// or the team. With `may_harm`, the objective's gains are net of costs, and so can be below zero.
Choice choose_projects(std::span<const Project> projects, double budget, const Objective& objective,
                       const Team& team, bool may_harm = false);

}  // namespace wend
