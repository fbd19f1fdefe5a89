#include "plan/programme.hpp"

#include "locate/candidates.hpp"
#include "plan/candidates.hpp"
#include "plan/estimate.hpp"
#include "plan/model.hpp"
#include "plan/selection.hpp"

namespace wend {
namespace {

void count_today(const Model& model, double limit_minutes, Programme& programme) {
  const auto add = [&](double people, float minutes) {
    programme.people += people;
    programme.people_within += minutes <= limit_minutes ? people : 0;
    (minutes < kUnreached ? programme.person_minutes : programme.people_unreached) +=
        people * (minutes < kUnreached ? minutes : 1);
  };
  const People& people = model.region.people;
  for (const TravelMap::Party& party : model.map.parties()) {
    people.spread.for_each_cell([&](Cell c) {
      add(party.fraction * people.spread[c], model.today.cost(c + party.offset));
    });
    const std::vector<float> homes = minutes_of_homes(model.map, model.today, party);
    for (std::size_t i = 0; i < homes.size(); ++i)
      add(party.fraction * people.towns[i].population, homes[i]);
  }
}

/// Sets aside the short links over dry ground, of which the useful ones are to be checked, and the
/// projects that would lose most of their gain if those exist, or that serve empty land. Returns
/// the others.
Selection beyond_doubt(std::span<const Project> candidates, const Objective& objective,
                       Programme& programme, const Team& team) {
  constexpr double kShortM = 300;
  constexpr std::size_t kMostToCheck = 30;
  Selection doubted;
  Selection others;
  for (int i = 0; i < std::ssize(candidates); ++i) {
    const Project& own = candidates[i];
    if (own.serves_empty_land) continue;
    // Something brought the materials to a facility that stands.
    (own.work == Work::kRoad && own.needs.empty() &&
             length(own.lines) < kShortM * (own.leads_to_a_facility ? 2 : 1) &&
             own.quantities[Item::kBridge] == 0
         ? doubted
         : others)
        .push_back(i);
  }
  const auto gains = [&](const Selection& built, const Selection& each) {
    std::vector<Scenario> trials;
    for (const int i : each) trials.push_back({built, {i}});
    return try_all(objective, trials, team);
  };
  const std::vector<Benefit> own = gains({}, doubted);
  Selection useful;
  for (const int k : order_by(doubted.size(), [&](int i) { return -own[i].gain; })) {
    // A link that does the job of an earlier one needs no visit of its own.
    if (useful.size() == kMostToCheck || !(own[k].gain > 0) ||
        gains(useful, {doubted[k]})[0].gain < own[k].gain / 2)
      continue;
    useful = with(useful, {doubted[k]});
    programme.to_check.emplace_back(doubted[k], own[k].gain);
  }
  if (useful.empty()) return joined(candidates, others);
  Selection near;
  std::ranges::copy_if(others, std::back_inserter(near), [&](int i) {
    return std::ranges::any_of(useful, [&](int link) {
      return !candidates[link].box().grown(5 * kShortM).overlap(candidates[i].box()).empty();
    });
  });
  const std::vector<Benefit> without_them = gains({}, near);
  const std::vector<Benefit> with_them = gains(useful, near);
  for (std::size_t k = 0; k < near.size(); ++k)
    if (with_them[k].gain < without_them[k].gain / 2) std::erase(others, near[k]);
  return joined(candidates, others);
}

/// The objective for the `subset` of a selection.
Objective objective_of_some(const Objective& objective, const Selection& some) {
  return [&](Scenario trial) {
    for (Selection* projects : {&trial.built, &trial.more})
      for (int& i : *projects) i = some[i];
    Benefit benefit = objective(trial);
    for (std::int32_t& partner : benefit.partners)
      partner = has(some, partner)
                    ? static_cast<int>(std::ranges::lower_bound(some, partner) - some.begin())
                    : -1;
    return benefit;
  };
}

}  // namespace

std::vector<Project> facility_candidates(const StudyInputs& study, const PlanOptions& options,
                                         std::size_t most) {
  const Model model(study, {}, Search::Keep::kCostsOnly);
  const Clients clients(model.map);
  std::vector<double> need;
  for (int i = 0; i < clients.size(); ++i) {
    const double minutes = std::min(clients.minutes(model.today, i), kUnreachedMinutes);
    need.push_back(clients[i].people * (options.goal != Goal::kWithin     ? minutes
                                        : minutes > options.limit_minutes ? 1
                                                                          : 0));
  }
  std::vector<Project> projects;
  for (Address& site : candidate_sites(model.map, clients, need, most))
    projects.push_back({.work = Work::kFacility,
                        .price = options.facility_price.value_or(0),
                        .site = std::move(site)});
  return projects;
}

std::vector<Project> make_candidates(const StudyInputs& study, const PlanOptions& options,
                                     std::size_t most) {
  const Model model(study, {}, Search::Keep::kPaths);
  const TripTree trips(model.map, model.today, [&](float minutes) {
    return options.goal != Goal::kWithin || minutes > options.limit_minutes ? 1 : 0;
  });
  const auto far = [&](Point p) { return study.marks.get(study.terrain.frame.cell_at(p), 0) == 0; };
  std::vector<Project> upgrades = find_upgrades(model.map, trips, options, most / 5);
  const RoadSite site = study.site();
  const Costing costing(site, options.standard);
  for (Project& upgrade : upgrades) estimate(upgrade, costing);
  std::vector<Project> all = draw_candidates(
      find_links(model.map, model.today, trips, costing, options, far, most - upgrades.size()),
      costing, model.region.roads, options);
  std::ranges::move(upgrades, std::back_inserter(all));
  return all;
}

std::vector<int> loose_projects(const StudyInputs& study, std::span<const Project> projects) {
  RoadGraph graph = study.region.roads;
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
    if (!meets[i] && !projects[i].site) loose.push_back(i);
  return loose;
}

Programme make_programme(const StudyInputs& study, std::span<const Project> candidates,
                         const PlanOptions& options, bool doubt_short_links, const Team& team) {
  Programme programme{.alone = std::vector<double>(candidates.size()),
                      .weighed = std::vector<bool>(candidates.size())};
  std::vector<int> order;
  with_objective(study, candidates, options, [&](const Objective& objective) {
    const Selection open = doubt_short_links ? beyond_doubt(candidates, objective, programme, team)
                                             : order_by(candidates.size(), std::identity());
    const Choice choice =
        choose(subset(candidates, open), objective_of_some(objective, open), options, team);
    programme.cheapest_useful = choice.cheapest_useful;
    for (const int i : choice.order) order.push_back(open[i]);
    for (std::size_t i = 0; i < open.size(); ++i) {
      programme.alone[open[i]] = choice.standalone_gains[i];
      programme.weighed[open[i]] = true;
    }
  });
  std::vector<Project> chosen;
  for (const int i : order) chosen.push_back(candidates[i]);

  const Remote remote = remote_people(study.terrain.frame, study.region.people, study.marks);
  const Model model(study, chosen, Search::Keep::kCostsOnly);
  const Travellers travellers(model.map, model.today, options.limit_minutes);
  const Objective nearness = objective_by_nearness(remote, chosen);
  count_today(model, options.limit_minutes, programme);
  Search search = model.map.search(Search::Keep::kCostsOnly);
  search.take_costs(model.today);
  Change so_far;
  for (Selection built; built.size() < chosen.size();) {
    const auto next = static_cast<int>(built.size());
    model.map.build(search, next, true);
    search.run();
    const Change all = travellers.change(model.today, search);
    programme.steps.push_back({order[next], all - so_far, nearness({built, {next}}).gain});
    so_far = all;
    built.push_back(next);
  }
  return programme;
}

}  // namespace wend
