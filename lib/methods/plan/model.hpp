#pragma once

#include "plan/programme.hpp"

namespace wend {

/// The lines of some projects, whose rules name them by their places in the list.
RoadLines lines_of(std::span<const Project> projects);

/// Today's times on a copy of the region, with some projects ready to be built.
struct Model {
  Model(const StudyInputs& study, std::span<const Project> projects, Search::Keep keep);

  Region region;
  TravelMap map;
  Search today;
};

/// Calls `use` with an objective of the projects by the options' goal, which lives as long as that
/// call.
void with_objective(const StudyInputs& study, std::span<const Project> projects,
                    const PlanOptions& options, const std::function<void(const Objective&)>& use);

/// The best projects for the budget. With an appraisal and the goal of minutes, only those that
/// pay.
Choice choose(std::span<const Project> projects, const Objective& objective,
              const PlanOptions& options, const Team& team);

}  // namespace wend
