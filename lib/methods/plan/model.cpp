#include "plan/model.hpp"

#include "access/obstacles.hpp"

namespace wend {

namespace {
Region with_projects(const StudyInputs& study, std::span<const Project> projects) {
  Region region = study.region;
  for (const Project& project : projects)
    region.proposals.push_back({project.name, project.lines, project.site});
  add_proposals(region, lines_of(projects), study.closed);
  return region;
}
}  // namespace

RoadLines lines_of(std::span<const Project> projects) {
  RoadLines lines;
  for (std::size_t i = 0; i < projects.size(); ++i)
    for (const Line& line : projects[i].lines) {
      lines.add(line, projects[i].rules);
      lines.rules.back().project = static_cast<int>(i);
    }
  return lines;
}

Model::Model(const StudyInputs& study, std::span<const Project> projects, Search::Keep keep)
    : region(with_projects(study, projects)),
      map(region, study.neighbourhood),
      today(map.search_to_facilities(keep)) {}

void with_objective(const StudyInputs& study, std::span<const Project> projects,
                    const PlanOptions& options, const std::function<void(const Objective&)>& use) {
  if (options.goal == Goal::kNearRoad) {
    const Remote remote = remote_people(study.terrain.frame, study.region.people, study.marks);
    return use(objective_by_nearness(remote, projects));
  }
  const Model model(study, projects, Search::Keep::kCostsOnly);
  const Travellers travellers(model.map, model.today, options.limit_minutes);
  use(objective_by_times(model.map, model.today, travellers, options.goal));
}

Choice choose(std::span<const Project> projects, const Objective& objective,
              const PlanOptions& options, const Team& team) {
  if (!options.appraisal || options.goal != Goal::kMinutes)
    return choose_projects(projects, options.budget, objective, team);
  const Objective net = [&, appraisal = *options.appraisal](const Scenario& trial) {
    Benefit benefit = objective(trial);
    for (const int i : trial.more) benefit.gain -= appraisal.break_even(projects[i]);
    return benefit;
  };
  return choose_projects(projects, options.budget, net, team, true);
}

}  // namespace wend
