#include "locate/times.hpp"

#include <bit>

#include "locate/candidates.hpp"

namespace wend {

namespace {
constexpr std::size_t kMostGroups = 6000;

/// No trip is quicker than this many minutes for each metre of the straight line.
double quickest_pace(const Region& region) {
  constexpr double kOverGroundKmh = 130;
  double kmh = kOverGroundKmh;
  for (const RoadRules& rules : region.roads.rules)
    kmh = std::max({kmh, rules.forward.kmh, rules.backward.kmh});
  return kMinutesAtOneKmh / kmh;
}

class Timer {
 public:
  struct Entry {
    float cost;
    float least;
    float minutes;
    float unused = 0;
  };

  Timer(const TravelMap& map, std::size_t existing, std::span<const float> today,
        const LocateOptions& options)
      : map_(map),
        clients_(map),
        today_(today),
        options_(options),
        base_(map.search(Search::Keep::kCostsOnly)),
        pace_(quickest_pace(map.region())) {
    for (const SnappedLocation& facility : map.facilities().first(existing))
      map.start(base_, facility);
    base_.flood();
    std::vector<double> need;
    need.reserve(today.size());
    for (int i = 0; i < std::ssize(today); ++i) {
      need.push_back(cost_of(i, kInfinity));
      everyone_ += need.back() > 0 ? clients_[i].people : 0;
    }
    group_of_.assign(need.size(), -1);
    for (std::vector<int>& members :
         group_clients(clients_, need, map.frame().cell_size, kMostGroups, true)) {
      Group& group = groups_.emplace_back(Group{std::move(members)});
      for (const int i : group.members) {
        group_of_[i] = static_cast<int>(groups_.size()) - 1;
        group.fallback += need[i];
        group.people += clients_[i].people;
        group.box.add(clients_[i].at);
        group.latest = std::max<double>(group.latest, today[i]);
        group.earliest = std::min<double>(group.earliest, today[i]);
      }
    }
  }

  LocationProblem empty_problem() const {
    LocationProblem problem;
    for (const Group& group : groups_) {
      problem.fallback.push_back(group.fallback);
      problem.people.push_back(group.people);
    }
    return problem;
  }

  /// Also says whether the row is exact.
  bool fill(std::size_t facility, std::span<Entry> row) {
    Bench& bench = benches_.local(&map_, static_cast<std::size_t>(clients_.size()));
    const float limit = search_from(facility, bench);
    const Point from = map_.region().facilities[facility].point;
    std::vector<int> reached;
    std::vector<float> nearest(groups_.size(), kUnreached);
    double farthest_m = 1;
    clients_.for_each_reached(bench.search, facility, [&](int client, float minutes) {
      if (group_of_[client] < 0 || minutes > limit || minutes >= today_[client]) return;
      bench.minutes[reached.emplace_back(client)] = minutes;
      nearest[group_of_[client]] = std::min(nearest[group_of_[client]], minutes);
      farthest_m = std::max(farthest_m, distance(from, clients_[client].at));
    });
    bool exact = true;
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      const Group& group = groups_[g];
      const bool is_beyond = options_.limit_minutes || limit >= group.latest;
      const double away_m = std::max(
          0.0, distance(from, group.box.centre()) - distance(group.box.low, group.box.high) / 2);
      const double guess = is_beyond ? kInfinity : limit * std::max(1.1, 1.5 * away_m / farthest_m);
      const double bound = std::min<double>(
          nearest[g], is_beyond ? kInfinity : std::max<double>(limit, away_m * pace_));
      double cost = nearest[g] < kUnreached ? 0 : cost_at(group, guess);
      for (const int i :
           nearest[g] < kUnreached ? std::span(group.members) : std::span<const int>())
        cost += cost_of(i, bench.minutes[i] < kUnreached ? bench.minutes[i] : guess);
      // The first stays below the fallback only if the candidate is of use.
      row[g] = {static_cast<float>(cost),
                std::nextafter(static_cast<float>(cost_at(group, bound)), 0.0F),
                static_cast<float>(std::min<double>(nearest[g], guess))};
      exact = exact && row[g].cost <= row[g].least * (1 + 1e-6);
    }
    for (const int client : reached) bench.minutes[client] = kUnreached;
    return exact;
  }

 private:
  struct Group {
    std::vector<int> members;
    double fallback = 0;
    double people = 0;
    Box box{};
    double earliest = kInfinity;  ///< Of its minutes today.
    double latest = 0;
  };
  struct Bench {
    Bench(const TravelMap* map, std::size_t clients)
        : search(map->search(Search::Keep::kCostsOnly)), minutes(clients, kUnreached) {}
    Search search;
    std::vector<float> minutes;
  };

  double cost_of(int client, double minutes) const {
    return clients_[client].people * options_.cost_of(minutes, today_[client]);
  }

  /// If all of a group were so many minutes away.
  double cost_at(const Group& group, double minutes) const {
    if (minutes >= group.latest) return group.fallback;
    if (minutes <= group.earliest) return group.people * options_.cost_of(minutes, group.earliest);
    double sum = 0;
    for (const int i : group.members) sum += cost_of(i, minutes);
    return sum;
  }

  /// Returns the minutes up to which its times are final.
  float search_from(std::size_t facility, Bench& bench) const {
    constexpr double kShares = 12;
    constexpr double kFewCells = 1e5;  // So small a map is searched whole.
    bench.search.take_costs(base_);
    map_.start(bench.search, map_.facilities()[facility]);
    const bool whole = options_.count <= kShares || map_.frame().cells() < kFewCells ||
                       options_.capacity < kInfinity;
    if (options_.limit_minutes || whole) {
      const auto limit = static_cast<float>(options_.limit_minutes.value_or(kInfinity));
      bench.search.run(limit);
      return limit;
    }
    for (int step = 0;; ++step) {
      const float limit = 10 * std::pow(1.25F, static_cast<float>(step));
      bench.search.run(limit);
      double people = 0;
      clients_.for_each_reached(bench.search, facility, [&](int client, float minutes) {
        if (minutes <= limit && minutes < today_[client]) people += clients_[client].people;
      });
      if (people >= kShares * everyone_ / options_.count || limit > options_.unreached_minutes)
        return limit;
    }
  }

  const TravelMap& map_;
  Clients clients_;
  std::span<const float> today_;
  const LocateOptions& options_;
  Search base_;
  double pace_;
  double everyone_ = 0;
  std::vector<Group> groups_;
  std::vector<int> group_of_;
  PerThread<Bench> benches_;
};
}  // namespace

LocationProblem location_problem(const TravelMap& map, std::size_t existing,
                                 std::span<const float> today, const LocateOptions& options,
                                 const Team& team) {
  using Words = std::array<std::uint64_t, 2>;
  Timer timer(map, existing, today, options);
  LocationProblem problem = timer.empty_problem();
  problem.candidates = map.facilities().size() - existing;
  problem.capacity = options.capacity;
  const std::size_t entries = problem.candidates * problem.clients();
  plan_more_memory(7.0 * sizeof(float) * static_cast<double>(entries), "the candidates' times",
                   "give fewer candidates");
  // Each word is one process's bits and the others' zeros. The last ones count the inexact rows.
  std::vector<std::uint64_t> words(2 * entries + problem.candidates);
  team.distribute("timing candidates", problem.candidates, [&](std::size_t j) {
    std::vector<Timer::Entry> row(problem.clients());
    words[2 * entries + j] = timer.fill(existing + j, row) ? 0 : 1;
    for (std::size_t i = 0; i < row.size(); ++i)
      std::ranges::copy(std::bit_cast<Words>(row[i]), &words[2 * (j * row.size() + i)]);
  });
  team.sum(words);
  const bool exact = std::ranges::count(std::span(words).last(problem.candidates), 1U) == 0;
  for (std::size_t i = 0; i < entries; ++i) {
    const auto entry = std::bit_cast<Timer::Entry>(Words{words[2 * i], words[2 * i + 1]});
    problem.costs.push_back(entry.cost);
    if (!exact) problem.least.push_back(entry.least);
    if (options.capacity < kInfinity) problem.minutes.push_back(entry.minutes);
  }
  return problem;
}

}  // namespace wend
