#include "plan/programme.hpp"

#include "access/obstacles.hpp"
#include "plan/candidates.hpp"
#include "plan/estimate.hpp"

namespace wend {
namespace {

RoadLines lines_of(std::span<const Project> projects) {
  RoadLines lines;
  for (std::size_t i = 0; i < projects.size(); ++i)
    for (const Line& line : projects[i].lines) {
      lines.add(line, projects[i].rules);
      lines.rules.back().project = static_cast<int>(i);
    }
  return lines;
}

/// Today's times on a copy of the region, with some projects ready to be built.
struct Model {
  Model(const StudyInputs& setting, std::span<const Project> projects, Search::Keep keep)
      : region(with_projects(setting, projects)),
        map(region, setting.neighbourhood),
        today(map.search_to_facilities(keep)) {}

  static Region with_projects(const StudyInputs& setting, std::span<const Project> projects) {
    Region region = setting.region;
    for (const Project& project : projects)
      region.proposals.push_back({project.name, project.lines});
    add_proposals(region, lines_of(projects), setting.closed);
    return region;
  }

  Region region;
  TravelMap map;
  Search today;
};

void count_today(const Model& model, double limit_minutes, Programme& programme) {
  const auto add = [&](double people, float minutes) {
    programme.people += people;
    programme.people_within += minutes <= limit_minutes ? people : 0;
    (minutes < kUnreached ? programme.person_minutes : programme.people_unreached) +=
        people * (minutes < kUnreached ? minutes : 1);
  };
  const People& people = model.region.people;
  for (const TravelMap::Party& party : model.map.parties()) {
    people.spread.for_each_cell(
        [&](Cell c) { add(party.share * people.spread[c], model.today.cost(c + party.offset)); });
    const std::vector<float> homes = minutes_of_homes(model.map, model.today, party);
    for (std::size_t i = 0; i < homes.size(); ++i)
      add(party.share * people.towns[i].population, homes[i]);
  }
}

Choice choose(const StudyInputs& setting, std::span<const Project> candidates, const Remote& remote,
              const PlanOptions& brief, const Team& team) {
  if (brief.goal == Goal::kNearRoad)
    return choose_projects(candidates, brief.budget, judge_by_nearness(remote, candidates), team);
  const Model model(setting, candidates, Search::Keep::kCostsOnly);
  const Travellers travellers(model.map, model.today, brief.limit_minutes);
  return choose_projects(candidates, brief.budget,
                         judge_by_times(model.map, model.today, travellers, brief.goal), team);
}

}  // namespace

std::vector<Project> make_candidates(const StudyInputs& setting, const PlanOptions& brief,
                                     std::size_t most) {
  const Model model(setting, {}, Search::Keep::kPaths);
  const TripTree trips(model.map, model.today, [&](float minutes) {
    return brief.goal != Goal::kWithin || minutes > brief.limit_minutes ? 1 : 0;
  });
  const auto far = [&](Point p) {
    return setting.marks.get(setting.terrain.frame.cell_at(p), 0) == 0;
  };
  std::vector<Project> upgrades = find_upgrades(model.map, trips, brief, most / 5);
  const RoadSite site = setting.site();
  const Costing costing(site, brief.standard);
  for (Project& upgrade : upgrades) estimate(upgrade, costing);
  std::vector<Project> all = draw_candidates(
      find_ideas(model.map, model.today, trips, costing, brief, far, most - upgrades.size()),
      costing, model.region.roads, brief);
  std::ranges::move(upgrades, std::back_inserter(all));
  return all;
}

std::vector<int> loose_projects(const StudyInputs& setting, std::span<const Project> projects) {
  RoadGraph graph = setting.region.roads;
  add_roads(graph, lines_of(projects));
  Components parts(graph.nodes.size() + 1);
  const auto network = static_cast<int>(graph.nodes.size());
  for (const RoadGraph::Section& section : graph.sections) {
    parts.join(section.from, section.to);
    if (graph.rules[section.rules].project < 0) parts.join(section.from, network);
  }
  std::vector<bool> meets(projects.size());
  for (const RoadGraph::Section& section : graph.sections)
    if (const int project = graph.rules[section.rules].project;
        project >= 0 && parts.of(section.from) == parts.of(network))
      meets[project] = true;
  std::vector<int> loose;
  for (int i = 0; i < std::ssize(projects); ++i)
    if (!meets[i]) loose.push_back(i);
  return loose;
}

Programme make_programme(const StudyInputs& setting, std::span<const Project> candidates,
                         const PlanOptions& brief, const Team& team) {
  const Remote remote = remote_people(setting.terrain.frame, setting.region.people, setting.marks);
  const Choice choice = choose(setting, candidates, remote, brief, team);
  std::vector<Project> chosen;
  for (const int i : choice.order) chosen.push_back(candidates[i]);

  const Model model(setting, chosen, Search::Keep::kCostsOnly);
  const Travellers travellers(model.map, model.today, brief.limit_minutes);
  const Judge nearness = judge_by_nearness(remote, chosen);
  Programme programme{.cheapest_useful = choice.cheapest_useful};
  count_today(model, brief.limit_minutes, programme);
  Search search = model.map.search(Search::Keep::kCostsOnly);
  search.take_costs(model.today);
  Change so_far;
  for (Selection built; built.size() < chosen.size();) {
    const auto next = static_cast<int>(built.size());
    model.map.build(search, next, true);
    search.run();
    const Change all = travellers.change(model.today, search);
    programme.steps.push_back(
        {choice.order[next],
         {all.person_minutes - so_far.person_minutes, all.brought_within - so_far.brought_within,
          all.newly_reached - so_far.newly_reached},
         nearness({built, {next}}).gain});
    so_far = all;
    built.push_back(next);
  }
  return programme;
}

}  // namespace wend
