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

void with_judge(const StudyInputs& study, std::span<const Project> projects,
                const PlanOptions& options, const std::function<void(const Judge&)>& use) {
  if (options.goal == Goal::kNearRoad) {
    const Remote remote = remote_people(study.terrain.frame, study.region.people, study.marks);
    return use(judge_by_nearness(remote, projects));
  }
  const Model model(study, projects, Search::Keep::kCostsOnly);
  const Travellers travellers(model.map, model.today, options.limit_minutes);
  use(judge_by_times(model.map, model.today, travellers, options.goal));
}

Choice choose(std::span<const Project> projects, const Judge& judge, const PlanOptions& options,
              const Team& team) {
  if (!options.appraisal || options.goal != Goal::kMinutes)
    return choose_projects(projects, options.budget, judge, team);
  const Judge net = [&, appraisal = *options.appraisal](const Tried& trial) {
    Verdict verdict = judge(trial);
    for (const int i : trial.more) verdict.gain -= appraisal.break_even(projects[i]);
    return verdict;
  };
  return choose_projects(projects, options.budget, net, team, true);
}

}  // namespace wend
