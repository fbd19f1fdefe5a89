#include "network/links.hpp"

#include <map>
#include <set>

#include "core/fitted.hpp"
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
std::vector<Link> neighbours(const Overview& overview, std::span<const Hub> hubs,
                             std::span<const int> members) {
  const Surface& surface = overview.surface();
  std::vector<Path> sources;
  for (const int hub : members) sources.push_back({overview.block_of(hubs[hub].cell)});
  const Reach reach(surface, sources, kUnreached, Search::Keep::kPaths);
  const Grid<float> owner = reach.nearest(sources);
  struct Touch {
    double cost = kInfinity;
    Cell lower;  ///< In the catchment of the hub with the lower number.
    Cell higher;
  };
  constexpr int kBandRows = 64;
  std::vector<std::map<IndexPair, Touch>> bands(1 + owner.height() / kBandRows);
  parallel_for(bands.size(), [&](std::size_t band) {
    const int top = static_cast<int>(band) * kBandRows;
    for (Cell c{0, top}; c.y < std::min(top + kBandRows, owner.height()); ++c.y)
      for (c.x = 0; c.x < owner.width(); ++c.x) {
        if (std::isnan(owner[c])) continue;
        for (const Cell step : {Cell{1, 0}, Cell{0, 1}, Cell{1, 1}, Cell{-1, 1}}) {
          const float other = owner.get(c + step, kNoData);
          if (std::isnan(other) || other == owner[c] ||
              !surface.clear(surface.index(c), surface.stencil().slot(step)))
            continue;
          const int here = members[static_cast<int>(owner[c]) - 1];
          const int there = members[static_cast<int>(other) - 1];
          Touch& best = bands[band][std::minmax(here, there)];
          double cost = reach.cost(c) + reach.cost(c + step);
          if (cost < best.cost) cost += surface.step_cost(c, c + step);
          if (cost < best.cost)
            best = here < there ? Touch{cost, c, c + step} : Touch{cost, c + step, c};
        }
      }
  });
  std::map<IndexPair, Touch> touches;
  for (const auto& band : bands)
    for (const auto& [ends, touch] : band)
      if (Touch& best = touches[ends]; touch.cost < best.cost) best = touch;

  std::vector<Link> links;
  for (const auto& [ends, touch] : touches) {
    if (touch.cost == kInfinity) continue;
    Link& link = links.emplace_back(Link{ends.first, ends.second, touch.cost});
    link.way = reach.path(touch.lower);
    const Path rest = reach.path(touch.higher);
    link.way.insert(link.way.end(), rest.rbegin(), rest.rend());
    for (Cell& c : link.way) c = overview.middle_of(c);
    link.way.front() = hubs[link.from].cell;
    link.way.back() = hubs[link.to].cell;
  }
  // Of hubs that share a block, the first has the catchment.
  for (std::size_t i = 0; i < members.size(); ++i)
    if (const float id = owner[sources[i].front()]; id < static_cast<float>(i + 1)) {
      const auto [from, to] = std::minmax(members[i], members[static_cast<int>(id) - 1]);
      links.push_back({.from = from,
                       .to = to,
                       .cost = surface.cheap_step(),
                       .way = {hubs[from].cell, hubs[to].cell}});
    }
  return links;
}

}  // namespace

std::vector<Link> candidate_links(const Overview& overview, std::span<const Hub> hubs) {
  constexpr int kLevels = 3;
  Line places;
  std::vector<double> people;
  for (const Hub& hub : hubs) {
    places.push_back({1.0 * hub.cell.x, 1.0 * hub.cell.y});
    people.push_back(hub.people);
  }
  const std::vector<int> ranked = largest_first(places, people);
  std::vector<Link> links;
  std::set<IndexPair> known;
  for (int level = 0; level < kLevels && (ranked.size() >> (2 * level)) > 1; ++level)
    for (Link& link :
         neighbours(overview, hubs, std::span(ranked).first(ranked.size() >> (2 * level))))
      if (known.emplace(link.from, link.to).second) links.push_back(std::move(link));
  return links;
}

void weigh_links(std::vector<Link>& links, std::span<const Hub> hubs, const Gravity& gravity,
                 double bundling) {
  constexpr int kRounds = 3;
  static const double kHalfBusy = fitted("links.half-busy", 3);  // Times the median flow.
  Graph graph(hubs.size());
  std::vector<double> costs;
  for (const Link& link : links) {
    graph.add_edge(link.from, link.to, link.cost);
    costs.push_back(link.cost);
  }
  std::vector<double> people;
  for (const Hub& hub : hubs) people.push_back(hub.people);

  for (int round = 0; round < kRounds; ++round) {
    const std::vector<double> flows =
        traffic(graph, people, gravity, round == 0 ? Assignment::kRough : Assignment::kFull);
    const double typical = median(flows);
    for (std::size_t i = 0; i < links.size(); ++i) {
      double& busy = links[i].traffic;
      busy = round == 0 ? flows[i] / typical : (busy + flows[i] / typical) / 2;
      graph.set_cost(i, links[i].cost * (1 - bundling * busy / (busy + kHalfBusy)));
    }
  }
  constexpr double kTrickle = 1e-4;  // So that links which no trip uses still differ in worth.
  // worth = traffic x people at the larger end / cost^kCostExponent, each relative to its median.
  static const double kCostExponent = fitted("links.cost-exponent", 1.5);
  const double typical_cost = median(costs);
  const auto larger_end = [&](const Link& link) {
    return std::max(people[link.from], people[link.to]);
  };
  std::vector<double> sizes(links.size());
  std::ranges::transform(links, sizes.begin(), larger_end);
  const double typical_size = median(sizes);
  for (Link& link : links)
    link.worth = (link.traffic + kTrickle) * larger_end(link) / typical_size *
                 std::pow(typical_cost / std::max(link.cost, 1e-3), kCostExponent);
  std::ranges::stable_sort(links, std::greater(),
                           [](const Link& link) { return std::pair(link.traffic, link.worth); });
}

}  // namespace wend
