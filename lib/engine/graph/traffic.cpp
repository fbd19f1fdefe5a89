#include "graph/traffic.hpp"

#include <utility>

#include "core/parallel.hpp"

namespace wend {

std::vector<double> traffic(const Graph& graph, std::span<const double> people,
                            const Gravity& gravity) {
  return traffic(graph, people, gravity, Assignment::kFull);
}

std::vector<double> traffic(const Graph& graph, std::span<const double> people,
                            const Gravity& gravity, Assignment assignment) {
  // This many of the largest places trade with every other.
  const std::size_t reach_all = assignment == Assignment::kFull ? 24 : 4;
  constexpr std::size_t kLeastRange = 48;  // Nodes.
  constexpr std::size_t kParts = 16;       // Fixed, so that sums do not depend on the thread count.
  const std::vector<int> ranked = order_by(graph.size(), [&](int node) { return -people[node]; });
  std::vector<std::size_t> rank(graph.size());
  std::vector<double> mass(graph.size());
  for (std::size_t r = 0; r < ranked.size(); ++r) {
    rank[ranked[r]] = r;
    mass[ranked[r]] = people[ranked[r]] > 0 ? std::pow(people[ranked[r]], gravity.mass) : 0;
  }
  std::vector<std::vector<double>> parts(kParts, std::vector<double>(graph.edges().size()));
  parallel_for(kParts, [&](std::size_t part) {
    GraphSearch search;
    std::vector<double> carried(graph.size());
    for (std::size_t r = part; r < ranked.size() && mass[ranked[r]] > 0; r += kParts) {
      const int origin = ranked[r];
      const std::size_t range = std::max(kLeastRange, graph.size() * reach_all / (r + 1));
      search.run(graph, {&origin, 1}, [&](int) { return search.settled().size() < range; });
      for (auto at = search.settled().rbegin(); *at != origin; ++at) {
        double trips = std::exchange(carried[*at], 0);
        if (rank[*at] > r && mass[*at] > 0)
          trips += mass[origin] * mass[*at] *
                   std::pow(std::max(1.0, search.cost(*at)) / 1000, -gravity.decay);
        const int edge = search.arrival(*at);
        parts[part][edge] += trips;
        carried[graph.edges()[edge].other(*at)] += trips;
      }
      carried[origin] = 0;
    }
  });
  std::vector<double> flows(graph.edges().size());
  for (const auto& part : parts)
    for (std::size_t edge = 0; edge < flows.size(); ++edge) flows[edge] += part[edge];
  return flows;
}

}  // namespace wend
