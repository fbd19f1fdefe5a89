#include "network/links.hpp"

#include <map>

#include "core/parallel.hpp"
#include "geometry/geos.hpp"
#include "reach/reach.hpp"

namespace wend {

namespace {
/// Of the values above zero; 1 if there are none.
double median(std::vector<double> values) {
  std::erase(values, 0);
  std::sort(values.begin(), values.end());
  return values.empty() ? 1 : values[values.size() / 2];
}

/// Hubs are neighbours where their catchments touch, and the cheapest touch is their link: the
/// Delaunay graph of the road cost, from a single search (Mehlhorn's construction).
std::map<IndexPair, double> neighbours(const Surface& surface, std::span<const Hub> hubs,
                                       std::span<const int> members) {
  std::vector<Path> sources;
  for (const int hub : members) sources.push_back({hubs[hub].cell});
  const Reach reach(surface, sources, kUnreached, Search::Keep::kPaths);
  const Grid<float> owner = reach.nearest(sources);
  std::map<IndexPair, double> costs;
  owner.for_each_cell([&](Cell c) {
    if (std::isnan(owner[c])) return;
    for (const Cell step : {Cell{1, 0}, Cell{0, 1}, Cell{1, 1}, Cell{-1, 1}}) {
      const float other = owner.get(c + step, kNoData);
      if (std::isnan(other) || other == owner[c] ||
          !surface.clear(surface.index(c), surface.stencil().slot(step)))
        continue;
      const IndexPair ends = std::minmax(members[static_cast<int>(owner[c]) - 1],
                                         members[static_cast<int>(other) - 1]);
      double& least = costs.try_emplace(ends, kInfinity).first->second;
      if (const double so_far = reach.cost(c) + reach.cost(c + step); so_far < least)
        least = std::min(least, so_far + surface.step_cost(c, c + step));
    }
  });
  return costs;
}
}  // namespace

std::vector<Link> candidate_links(const Surface& surface, std::span<const Hub> hubs) {
  const std::vector<int> ranked = order_by(hubs.size(), [&](int i) { return -hubs[i].people; });
  std::array<std::map<IndexPair, double>, 3> levels;

  parallel_for(levels.size(), [&](std::size_t level) {
    levels.at(level) =
        neighbours(surface, hubs, std::span(ranked).first(ranked.size() >> (2 * level)));
  });
  levels[0].merge(levels[1]);
  levels[0].merge(levels[2]);
  std::vector<Link> links;
  for (const auto& [ends, cost] : levels[0]) links.push_back({ends.first, ends.second, cost});
  return links;
}

void weigh_links(std::vector<Link>& links, std::span<const Hub> hubs, const Gravity& gravity,
                 double bundling) {
  constexpr int kRounds = 3;
  constexpr double kHalfBusy = 3;  // Times the median flow.
  Graph graph(hubs.size());
  std::vector<double> costs;
  for (const Link& link : links) {
    graph.add_edge(link.from, link.to, link.cost);
    costs.push_back(link.cost);
  }
  std::vector<double> people;
  for (const Hub& hub : hubs) people.push_back(hub.people);

  for (int round = 0; round < kRounds; ++round) {
    const std::vector<double> flows = traffic(graph, people, gravity);
    const double typical = median(flows);
    for (std::size_t i = 0; i < links.size(); ++i) {
      double& busy = links[i].traffic;
      busy = round == 0 ? flows[i] / typical : (busy + flows[i] / typical) / 2;
      graph.set_cost(i, links[i].cost * (1 - bundling * busy / (busy + kHalfBusy)));
    }
  }
  constexpr double kTrickle = 1e-4;  // So that links which no trip uses still differ in worth.
  constexpr double kThrift = 1.5;
  const double typical_cost = median(costs);
  const auto larger_end = [&](const Link& link) {
    return std::max(people[link.from], people[link.to]);
  };
  std::vector<double> sizes(links.size());
  std::ranges::transform(links, sizes.begin(), larger_end);
  const double typical_size = median(sizes);
  for (Link& link : links)
    link.worth = (link.traffic + kTrickle) * larger_end(link) / typical_size *
                 std::pow(typical_cost / std::max(link.cost, 1e-3), kThrift);
  std::ranges::stable_sort(links, std::greater(),
                           [](const Link& link) { return std::pair(link.traffic, link.worth); });
}

}  // namespace wend
