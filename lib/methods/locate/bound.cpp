#include "locate/bound.hpp"

#include <numeric>

#include "core/parallel.hpp"
#include "graph/graph.hpp"

namespace wend {

double lagrangian_bound(const LocationProblem& problem, const OpenSites& good,
                        const std::function<double(const std::vector<int>&)>& suggest) {
  constexpr int kSteps = 1200;
  constexpr int kPatience = 20;
  const std::size_t clients = problem.clients();
  const std::vector<float>& costs = problem.least.empty() ? problem.costs : problem.least;
  // Any multipliers give a bound. These limits, which the best seldom reach, leave few costs to
  // look at.
  std::vector<double> most(clients);
  for (std::size_t i = 0; i < clients; ++i)
    most[i] = std::min(problem.fallback[i], 1.5 * good.second_cost(i));
  std::vector<std::vector<std::pair<int, float>>> near(problem.candidates);
  for (std::size_t j = 0; j < near.size(); ++j)
    for (std::size_t i = 0; i < clients; ++i)
      if (costs[j * clients + i] < most[i]) near[j].emplace_back(i, costs[j * clients + i]);

  std::vector<double> prices = most;
  for (double& price : prices) price /= 2;
  double known = good.cost();
  double bound = 0;
  double stride = 2;
  for (int step = 0, idle = 0; step < kSteps && stride > 1e-4 && bound < known * (1 - 1e-9);
       ++step) {
    std::vector<double> savings(near.size());
    parallel_rows(static_cast<int>(near.size()), [&](int j) {
      double sum = 0;
      for (const auto& [i, cost] : near[j]) sum += std::max(0.0, prices[i] - cost);
      savings[j] = sum;
    });
    std::vector<int> sites = order_by(savings.size(), [&](int j) { return -savings[j]; });
    sites.resize(good.sites().size());
    double value = std::accumulate(prices.begin(), prices.end(), 0.0);
    std::vector<double> unserved(clients, 1);
    for (const int j : sites) {
      value -= savings[j];
      for (const auto& [i, cost] : near[j]) unserved[i] -= cost < prices[i] ? 1 : 0;
    }
    idle = value > bound ? 0 : idle + 1;
    bound = std::max(bound, value);
    if (idle == kPatience) std::tie(stride, idle) = std::pair(stride / 2, 0);
    if (step % kPatience == kPatience - 1) known = suggest(sites);
    // Each client moves in proportion to its own costs, since a city's are far above a hamlet's.
    double square = 0;
    for (std::size_t i = 0; i < clients; ++i) {
      if (unserved[i] > 0 && prices[i] == most[i]) unserved[i] = 0;
      square += most[i] * unserved[i] * unserved[i];
    }
    if (square == 0) {
      suggest(sites);
      break;
    }
    for (std::size_t i = 0; i < clients; ++i)
      prices[i] = std::clamp(prices[i] + stride * (known - value) / square * most[i] * unserved[i],
                             0.0, most[i]);
  }
  return bound * (1 - 1e-9);
}

}  // namespace wend
