#include "grow/linking.hpp"

#include <algorithm>
#include <set>

#include "alignment/rejoin.hpp"
#include "geometry/geos.hpp"
#include "graph/tidy.hpp"

namespace wend {

namespace {

/// Straight stand-ins for the easiest links that would join the parts, apart from those tried.
Lines gaps_in(const Network& network, const Land& land, const GrowOptions& options,
              std::set<Line>& tried) {
  constexpr std::size_t kEvery = 8;  // Vertices.
  Components parts(network.graph());
  Line points;
  std::vector<int> nodes;
  for (const Road& road : network.roads)
    for (std::size_t i = road.line.size() - 1; i < road.line.size(); i -= kEvery) {
      points.push_back(road.line[i]);
      nodes.push_back(road.from);
    }
  std::vector<IndexPair> pairs = delaunay_edges(points);
  std::erase_if(pairs,
                [&](IndexPair p) { return parts.of(nodes[p.first]) == parts.of(nodes[p.second]); });
  const auto needs_m = [&](int i) {
    const auto [a, b] = std::pair(points[pairs[i].first], points[pairs[i].second]);
    return distance(a, b) +
           100 * std::abs(land.height(a) - land.height(b)) / options.max_grade_percent;
  };
  Lines gaps;
  for (const int i : order_by(pairs.size(), needs_m)) {
    const auto [a, b] = pairs[i];
    const Line gap{points[a], points[b]};
    if (needs_m(i) < 3 * options.length_m && !tried.contains(gap) &&
        land.passable(gap[0], gap[1]) && parts.join(nodes[a], nodes[b]))
      gaps.push_back(*tried.insert(gap).first);
  }
  return gaps;
}

void link_parts(Network& network, const Lines& gaps, const Terrain& terrain, const Land& land,
                const GrowOptions& options) {
  constexpr double kSpare =
      0.85;  // A link's grade is held over a cell, and a grown road's over a step.
  Line ends;
  for (const Line& gap : gaps) ends.insert(ends.end(), gap.begin(), gap.end());
  cut_at(network, ends, 1, false);
  std::vector<Road> roads = std::move(network.roads);
  std::vector<int> stand_ins;
  for (const Line& gap : gaps) {
    stand_ins.push_back(static_cast<int>(roads.size()));
    roads.push_back({.line = gap, .cost = length(gap), .rank = 1});  // Its link inherits the rank.
  }
  rejoin(terrain, roads, stand_ins, {kSpare * options.max_grade_percent});
  roads.erase(roads.begin() + stand_ins.front(), roads.begin() + stand_ins.back() + 1);
  std::erase_if(roads, [&](const Road& road) {
    const auto shut = [&](Point a, Point b) { return !land.passable(a, b); };
    return road.rank > 0 &&
           (std::ranges::adjacent_find(road.line, shut) != road.line.end() ||
            steepest_step(land, road.line, options.step_m) > options.max_grade_percent);
  });
  for (Road& road : roads) road.rank = 0;
  network = assemble(std::move(roads));
}

/// The roads of the parts that are at least so long, or else of the longest.
std::vector<Road> without_scraps(const Network& network, double least_m) {
  const std::vector<double> lengths = part_lengths(network);
  const double enough_m = lengths.empty() ? 0 : std::min(least_m, std::ranges::max(lengths));
  std::vector<Road> kept;
  for (std::size_t i = 0; i < lengths.size(); ++i)
    if (lengths[i] >= enough_m) kept.push_back(network.roads[i]);
  return kept;
}

}  // namespace

Network grow_network(const Terrain& terrain, const Land& land, const Box& window,
                     const GrowOptions& options) {
  constexpr int kRounds = 4;
  constexpr double kScrap = 2;            // Times the longest road.
  constexpr double kMountainside = 0.85;  // No road grows along steeper ground.
  const Land gentle{land.height, [&](Point a, Point b) {
                      return land.passable(a, b) &&
                             norm(terrain.gradient(terrain.frame.cell_at(b))) <= kMountainside;
                    }};
  if (options.starts) return grow_roads(gentle, window, options);
  Network network = grow_roads(gentle, terrain.frame.box(), options);
  std::set<Line> tried;
  for (int round = 0; round < kRounds && !network.roads.empty(); ++round)
    if (const Lines gaps = gaps_in(network, land, options, tried); !gaps.empty())
      link_parts(network, gaps, terrain, land, options);
  return assemble(
      clip_roads(without_scraps(network, kScrap * options.length_m), {window.outline()}));
}

}  // namespace wend
