#include "locate/problem.hpp"

#include <numeric>

#include "access/capacity.hpp"
#include "core/random.hpp"
#include "core/report.hpp"
#include "locate/bound.hpp"

namespace wend {

namespace {
/// Costs that are looked at, which takes a second or two.
constexpr double kMostWork = 2e9;

bool is_small(const LocationProblem& problem, int count) {
  constexpr double kQuick = 3e6;
  double combinations = 1;
  for (int i = 0; i < count; ++i)
    combinations *= static_cast<double>(problem.candidates - i) / (i + 1);
  return combinations * count * static_cast<double>(problem.clients()) <= kQuick;
}

Solution best_combination(const LocationProblem& problem, int count) {
  Solution best;
  std::vector<bool> open(problem.candidates);
  std::fill_n(open.begin(), count, true);
  for (bool more = true; more; more = std::prev_permutation(open.begin(), open.end())) {
    std::vector<int> sites;
    for (int j = 0; j < std::ssize(open); ++j)
      if (open[j]) sites.push_back(j);
    if (const double cost = serve(problem, sites).cost; cost < best.cost) best = {sites, cost};
  }
  return best;
}

/// From the greedy choice, from the bound's suggestions, and from the best so far shaken at random.
Solution best_without_capacity(const LocationProblem& problem, int count) {
  constexpr int kMostShakes = 2000;
  OpenSites best(problem, {});
  for (int i = 0; i < count; ++i) best.add_best();
  double work = 0;
  const auto try_from = [&](OpenSites start) {
    work += static_cast<double>((start.improve() + count) * problem.clients());
    if (start.cost() <= best.cost()) best = std::move(start);
  };
  try_from(best);
  const double bound =
      lagrangian_bound(problem, OpenSites(best), [&](const std::vector<int>& sites) {
        if (work < kMostWork / 2) try_from(OpenSites(problem, sites));
        return best.cost();
      });
  Random random(1);
  for (int shake = 0; shake < kMostShakes && work < kMostWork && bound < best.cost() * (1 - 1e-7);
       ++shake) {
    OpenSites start = best;
    for (int i = 0; i <= shake % std::min(count, 12); ++i)
      if (const auto candidate = static_cast<int>(random.below(problem.candidates));
          std::ranges::count(start.sites(), candidate) == 0)
        start.exchange(random.below(count), candidate);
    try_from(std::move(start));
  }
  return {best.sites(), best.cost(), bound};
}

/// Tries the candidates that could save the most in place of the sites that serve the fewest.
void fit_capacity(const LocationProblem& problem, Solution& best) {
  constexpr std::size_t kWorkAnOffer = 12;
  Service now = serve(problem, best.sites);
  const auto trial_work = static_cast<double>(kWorkAnOffer * best.sites.size() * problem.clients());
  double work = 0;
  for (bool gained = true; gained && work < 2 * kMostWork;) {
    gained = false;
    std::vector<double> hopes(problem.candidates);
    for (std::size_t j = 0; j < hopes.size(); ++j)
      for (std::size_t i = 0; i < problem.clients(); ++i)
        hopes[j] += std::max(0.0, now.costs[i] - problem.row(j)[i]);
    const std::vector<int> idlest =
        order_by(best.sites.size(), [&](int place) { return now.loads[place]; });
    const std::vector<int> likeliest = order_by(hopes.size(), [&](int j) { return -hopes[j]; });
    for (std::size_t sum = 0;
         sum < idlest.size() + likeliest.size() && !gained && work < 2 * kMostWork; ++sum)
      for (std::size_t k = 0; k <= std::min(sum, idlest.size() - 1) && !gained; ++k) {
        if (sum - k >= likeliest.size() || std::ranges::count(best.sites, likeliest[sum - k]) > 0)
          continue;
        std::vector<int> sites = best.sites;
        sites[idlest[k]] = likeliest[sum - k];
        Service other = serve(problem, sites);
        work += trial_work;
        gained = other.cost < now.cost * (1 - 1e-9);
        if (gained) std::tie(best.sites, now) = std::pair(sites, std::move(other));
      }
  }
  best.cost = now.cost;
}
}  // namespace

Service serve(const LocationProblem& problem, std::span<const int> sites) {
  Service service{0, std::vector<double>(sites.size()), problem.fallback};
  std::vector<Offer> offers;
  for (int place = 0; place < std::ssize(sites); ++place)
    for (std::size_t i = 0; i < problem.clients(); ++i)
      if (const std::size_t at = sites[place] * problem.clients() + i;
          problem.capacity == kInfinity)
        service.costs[i] = std::min<double>(service.costs[i], problem.costs[at]);
      else if (problem.costs[at] < static_cast<float>(problem.fallback[i]))
        offers.push_back({problem.minutes[at], static_cast<int>(i), place});
  std::sort(offers.begin(), offers.end());
  std::vector<double> waiting = problem.people;
  std::vector<double> room(sites.size(), problem.capacity);
  fill_up(offers, waiting, room, [&](const Offer& offer, double people) {
    const int i = offer.client;
    service.loads[offer.facility] += people;
    service.costs[i] -=
        people / problem.people[i] * (problem.fallback[i] - problem.row(sites[offer.facility])[i]);
  });
  service.cost = std::accumulate(service.costs.begin(), service.costs.end(), 0.0);
  return service;
}

Solution solve(const LocationProblem& problem, int count) {
  Progress progress("choosing sites", 2);
  Solution best = best_without_capacity(problem, count);
  progress.advance();
  if (is_small(problem, count)) {
    const double bound = best.lower_bound;
    best = best_combination(problem, count);
    best.lower_bound = problem.least.empty() ? best.cost * (1 - 1e-9) : bound;
  } else if (problem.capacity < kInfinity) {
    fit_capacity(problem, best);
  }
  progress.advance();
  std::ranges::sort(best.sites);
  return best;
}

}  // namespace wend
