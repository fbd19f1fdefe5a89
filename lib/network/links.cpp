#include "network/links.hpp"

#include <map>

#include "core/parallel.hpp"
#include "geometry/geos.hpp"
#include "reach/reach.hpp"

namespace wend {

double X(const char* name, double fallback);
namespace {
std::vector<Path> cells_of(std::span<const Hub> hubs) {
  std::vector<Path> cells;
  for (const Hub& hub : hubs) cells.push_back({hub.cell});
  return cells;
}

double typical_flow(const std::vector<double>& flows) {
  std::vector<double> used = flows;
  std::erase(used, 0);
  if (used.empty()) return 1;
  std::sort(used.begin(), used.end());
  return used[used.size() / 2];
}
}  // namespace

std::vector<Hub> find_gateways(const Terrain& terrain, const Surface& surface,
                               std::span<const Hub> towns, double spacing_m, double pull) {
  if (pull == 0) return {};
  const std::vector<Path> sources = cells_of(towns);
  const Reach reach(surface, sources, kUnreached, Search::Keep::kPaths);
  const Grid<float> nearest = reach.nearest(sources);
  Path edge;
  nearest.for_each_cell([&](Cell c) {
    if (!std::isnan(nearest[c]) &&
        !(terrain.open(c + Cell{1, 0}) && terrain.open(c + Cell{-1, 0}) &&
          terrain.open(c + Cell{0, 1}) && terrain.open(c + Cell{0, -1})))
      edge.push_back(c);
  });
  const double radius = spacing_m / surface.cell_size();
  const auto merit = [&](Cell c) {
    return std::pair(
        reach.cost(c) *
            std::pow(towns[static_cast<std::size_t>(nearest[c]) - 1].people + 1, -X("gpow", 0.2)),
        c);
  };
  std::vector<std::pair<double, Cell>> merits;
  for (Cell c : edge) merits.push_back(merit(c));
  std::sort(merits.begin(), merits.end());
  std::vector<Hub> gateways;
  for (std::size_t i = 0; i < merits.size(); ++i) {
    const Cell c = merits[i].second;
    const auto near = [&](Cell o) { return std::hypot(o.x - c.x, o.y - c.y) < radius; };
    if (std::any_of(merits.begin(), merits.begin() + i,
                    [&](const auto& m) { return near(m.second); }))
      continue;
    double shore = 0, all = 0;
    for (Cell o : edge)
      if (near(o)) {
        ++all;
        shore += !terrain.dry(o) || terrain.elevation[o] < 15;
      }
    if (shore > 0.3 * all) continue;
    gateways.push_back({c, pull * towns[static_cast<std::size_t>(nearest[c]) - 1].people});
  }
  return gateways;
}

std::vector<Link> neighbour_links(const Surface& surface, std::span<const Hub> hubs) {
  // Hubs are neighbours where their catchments touch, and the cheapest touch is their link: the
  // Delaunay graph of the road cost, from one search (Mehlhorn).
  const std::vector<Path> sources = cells_of(hubs);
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
      const double cost = reach.cost(c) + surface.step_cost(c, c + step) + reach.cost(c + step);
      double& least =
          costs
              .try_emplace(
                  std::minmax({static_cast<int>(owner[c]) - 1, static_cast<int>(other) - 1}), cost)
              .first->second;
      least = std::min(least, cost);
    }
  });
  std::vector<Link> links;
  links.reserve(costs.size());
  for (const auto& [ends, cost] : costs) links.push_back({ends.first, ends.second, cost});
  return links;
}

void load_links(std::vector<Link>& links, std::span<const Hub> hubs, const Gravity& gravity,
                double bundling) {
  const int kRounds = X("rounds", 3);
  Graph graph(hubs.size());
  for (const Link& link : links) graph.add_edge(link.from, link.to, link.cost);
  std::vector<double> people;
  for (const Hub& hub : hubs) people.push_back(hub.people);
  const double keep = X("keep", 0.5);
  for (int round = 0; round < kRounds; ++round) {
    const std::vector<double> flows = traffic(graph, people, gravity);
    const double typical = typical_flow(flows);
    for (std::size_t i = 0; i < links.size(); ++i) {
      links[i].flow = std::lerp(flows[i] / typical, links[i].flow, round == 0 ? 0 : keep);
      graph.set_cost(
          i, links[i].cost * (1 - bundling * links[i].flow / (links[i].flow + X("half", 3))));
    }
  }
}

}  // namespace wend
