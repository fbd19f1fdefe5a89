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

/// Calls `use` with a judge of the projects by the options' goal, which lives as long as that call.
void with_judge(const StudyInputs& study, std::span<const Project> projects,
                const PlanOptions& options, const std::function<void(const Judge&)>& use);

/// The best projects for the budget. With an appraisal and the goal of minutes, only those that
/// pay.
Choice choose(std::span<const Project> projects, const Judge& judge, const PlanOptions& options,
              const Team& team);

}  // namespace wend
