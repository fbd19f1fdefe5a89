#pragma once

#include "plan/objective.hpp"

namespace wend {

struct Choice {
  std::vector<int> order;  ///< In which to build: at each step, the most benefit for the money.
  std::optional<double> cheapest_useful;  ///< The least that any gain costs, whatever the budget.
  std::vector<double> alone{};            ///< The gain of each project by itself.
};

/// The projects that together gain the most within the budget. A dozen or fewer are tried in every
/// combination. Otherwise they are taken by benefit for money, singly or in groups that only pay
/// together, and then exchanged. The choice does not depend on the threads or the team. With
/// `may_harm`, the objective's gains are net of costs, and so can be below zero.
Choice choose_projects(std::span<const Project> projects, double budget, const Objective& objective,
                       const Team& team, bool may_harm = false);

}  // namespace wend
