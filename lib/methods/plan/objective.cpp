#include "plan/objective.hpp"

#include <bit>

#include "access/coverage.hpp"
#include "geometry/segment_index.hpp"

namespace wend {
namespace {

/// One thread's searches: with the projects that are built, and with some more.
class Bench {
 public:
  Bench(const TravelMap* map, const Search* today)
      : map_(*map),
        today_(*today),
        base_(map->quick_search(Search::Keep::kCostsOnly)),
        trial_(map->quick_search(Search::Keep::kCostsOnly)) {
    base_.take_costs(today_);
  }

  const Search& base() const { return base_; }

  const Search& run(const Scenario& trial) {
    for (const int project : tried_) map_.build(trial_, project, false);
    if (trial.built != built_) rebase(trial.built);
    trial_.take_costs(base_);
    for (const int project : tried_ = trial.more) map_.build(trial_, project, true);
    trial_.run();
    return trial_;
  }

 private:
  void rebase(const Selection& built) {
    if (!std::ranges::includes(built, built_)) {
      for (const int project : std::exchange(built_, {}))
        for (Search* search : {&base_, &trial_}) map_.build(*search, project, false);
      base_.take_costs(today_);
    }
    for (const int project : built)
      if (!std::ranges::binary_search(built_, project))
        for (Search* search : {&base_, &trial_}) map_.build(*search, project, true);
    base_.run();
    built_ = built;
    trial_.take_all_costs(base_);
  }

  const TravelMap& map_;
  const Search& today_;
  Search base_;
  Search trial_;
  Selection built_;
  Selection tried_;
};

/// A road helps by the difference in time between its ends. Partners are those for which that
/// grows.
void find_partners(const TravelMap& map, std::span<const std::vector<std::vector<Index>>> ends,
                   const Search& before, const Search& after, const Selection& own,
                   Benefit& benefit) {
  constexpr double kLeastMinutes = 0.5;
  const auto spread = [](const Search& search, const std::vector<std::vector<Index>>& all) {
    Box range;
    for (const std::vector<Index>& end : all) {
      float minutes = kUnreachedMinutes;
      for (const Index state : end) minutes = std::fmin(minutes, search.costs()[state]);
      range.add({minutes, 0});
    }
    return range.empty() ? 0 : range.width();
  };
  std::vector<std::pair<double, int>> lifts;
  for (int other = 0; other < std::ssize(map.region().proposals); ++other)
    if (const double lift = spread(after, ends[other]) - spread(before, ends[other]);
        lift > kLeastMinutes && !std::ranges::binary_search(own, other))
      lifts.emplace_back(-lift, other);
  std::sort(lifts.begin(), lifts.end());
  for (std::size_t i = 0; i < std::min(lifts.size(), benefit.partners.size()); ++i)
    benefit.partners.at(i) = lifts[i].second;
}

}  // namespace

Objective objective_by_times(const TravelMap& map, const Search& today,
                             const Travellers& travellers, Goal goal) {
  std::vector<std::vector<std::vector<Index>>> ends;
  for (std::size_t i = 0; i < map.region().proposals.size(); ++i) ends.push_back(map.ends_of(i));
  return [&map, &today, &travellers, goal, ends,
          benches = std::make_shared<PerThread<Bench>>()](const Scenario& trial) {
    Bench& bench = benches->local(&map, &today);
    const Search& after = bench.run(trial);
    const Change change = travellers.change(bench.base(), after);
    Benefit benefit{goal == Goal::kWithin ? change.brought_within : change.person_minutes};
    if (trial.seeks_partners) find_partners(map, ends, bench.base(), after, trial.more, benefit);
    return benefit;
  };
}

Remote remote_people(const Frame& frame, const People& people, const Grid<std::uint8_t>& marks) {
  Remote remote;
  people.for_each(frame, [&](Cell c, double count) {
    if (marks.get(c, 0) != 0) return;
    remote.places.push_back(frame.centre(c));
    remote.people.push_back(count);
  });
  return remote;
}

Objective objective_by_nearness(const Remote& remote, std::span<const Project> projects) {
  std::vector<std::vector<std::uint32_t>> served(projects.size());
  parallel_for(projects.size(), [&](std::size_t i) {
    if (!projects[i].rules.all_season) return;
    const SegmentIndex road(projects[i].lines, kNearRoadM / 4);
    const Box box = bounds(projects[i].lines).grown(kNearRoadM);
    for (std::uint32_t k = 0; k < remote.places.size(); ++k)
      if (box.contains(remote.places[k]) && road.nearest(remote.places[k], kNearRoadM))
        served[i].push_back(k);
  });
  return [&remote, served](const Scenario& trial) {
    std::vector<bool> near(remote.places.size());
    Benefit benefit;
    for (const Selection* projects : {&trial.built, &trial.more})
      for (const int project : *projects)
        for (const std::uint32_t place : served[project]) {
          benefit.gain += projects == &trial.more && !near[place] ? remote.people[place] : 0;
          near[place] = true;
        }
    return benefit;
  };
}

std::vector<Benefit> try_all(const Objective& objective, std::span<const Scenario> trials,
                             const Team& team) {
  // Each word is one process's bits and the others' zeros, so their sum is exact.
  using Words = std::array<std::uint64_t, sizeof(Benefit) / sizeof(std::uint64_t)>;
  constexpr std::size_t kWords = Words().size();
  std::vector<std::uint64_t> words(kWords * trials.size());
  parallel_for((trials.size() + team.size - 1 - team.rank) / team.size, [&](std::size_t task) {
    const std::size_t i = team.rank + task * team.size;
    std::ranges::copy(std::bit_cast<Words>(objective(trials[i])), &words[kWords * i]);
  });
  team.sum(words);
  std::vector<Benefit> benefits;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    Words own{};
    std::copy_n(&words[kWords * i], kWords, own.begin());
    benefits.push_back(std::bit_cast<Benefit>(own));
  }
  return benefits;
}

}  // namespace wend
