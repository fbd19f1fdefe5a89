#include "graph/network.hpp"

#include <map>
#include <numbers>
#include <set>
#include <unordered_map>

#include "geometry/geos.hpp"
#include "geometry/segment_index.hpp"

namespace wend {

Lines lines_of(const std::vector<Road>& roads) {
  Lines lines;
  for (const Road& road : roads) lines.push_back(road.line);
  return lines;
}

Lines lines_near(const std::vector<Road>& roads, const Line& places, double reach_m,
                 bool on_the_ground) {
  const Line none;
  return lines_near(
      roads.size(),
      [&](int r) -> const Line& {
        return on_the_ground && roads[r].level != 0 ? none : roads[r].line;
      },
      places, reach_m);
}

std::vector<Road> merge_chains(const Network& network, const Line& stops) {
  const Graph graph = network.graph();
  const std::set<Point> fixed(stops.begin(), stops.end());
  std::vector<bool> used(network.roads.size());
  std::vector<Road> merged;
  for (std::size_t first = 0; first < network.roads.size(); ++first) {
    if (used[first]) continue;
    used[first] = true;
    Road road = network.roads[first];
    for (int node : {road.to, road.from}) {
      while (graph.arcs(node).size() == 2 && !fixed.contains(network.nodes[node])) {
        const Graph::Arc arc = graph.arcs(node)[used[graph.arcs(node)[0].edge] ? 1 : 0];
        const Road& next = network.roads[arc.edge];
        if (used[arc.edge] || next.major != road.major || next.existing != road.existing ||
            next.rank != road.rank || next.way != road.way ||
            std::tie(next.structure, next.level, next.name, next.kind) !=
                std::tie(road.structure, road.level, road.name, road.kind))
          break;
        used[arc.edge] = true;
        if (next.from == node)
          road.line.insert(road.line.end(), next.line.begin() + 1, next.line.end());
        else
          road.line.insert(road.line.end(), next.line.rbegin() + 1, next.line.rend());
        road.cost += next.cost;
        node = arc.node;
      }
      std::reverse(road.line.begin(), road.line.end());
    }
    merged.push_back(std::move(road));
  }
  return merged;
}

Graph Network::graph() const {
  Graph result(nodes.size());
  for (const Road& road : roads) result.add_edge(road.from, road.to, length(road.line));
  return result;
}

Lines Network::lines() const { return lines_of(roads); }

Road part_of(const Road& whole, Line line) {
  Road part = whole;
  part.cost = whole.cost == 0 ? 0 : whole.cost * length(line) / length(whole.line);
  part.line = std::move(line);
  return part;
}

Network assemble(std::vector<Road> roads) {
  Network network;
  const auto hash = [](Point p) { return std::hash<double>()(p.x + std::numbers::pi * p.y); };
  std::unordered_map<Point, int, decltype(hash)> numbers(roads.size());
  const auto number = [&](Point p) {
    const auto [at, added] = numbers.try_emplace(p, static_cast<int>(numbers.size()));
    if (added) network.nodes.push_back(p);
    return at->second;
  };
  for (Road& road : roads) {
    road.from = number(road.line.front());
    road.to = number(road.line.back());
  }
  network.roads = std::move(roads);
  return network;
}

Network noded(const std::vector<Road>& roads, const Line& stops) {
  constexpr double kOnTheLineM = 1;
  std::map<int, std::vector<Road>> levels;
  for (const Road& road : roads) levels[road.level].push_back(road);
  std::vector<Road> all;
  for (const auto& [level, own] : levels) {
    const Lines lines = lines_of(own);
    const SegmentIndex index(lines, 0);
    std::vector<Road> pieces;
    for (Line& piece : node(lines))
      if (const auto source = index.nearest(between(piece[0], piece[1], 0.5), kOnTheLineM))
        pieces.push_back(part_of(own[source->segment->line], std::move(piece)));
    if (levels.size() > 1) {
      constexpr double kSharedM = 1e-3;
      Line shared;
      for (const Road& road : roads)
        for (const Point p : std::span(road.line).first(road.level == level ? 0 : road.line.size()))
          if (const auto hit = index.nearest(p, kSharedM);
              hit && (p == road.line.front() || p == road.line.back() || p == hit->segment->from ||
                      p == hit->segment->to))
            shared.push_back(p);
      Network network = assemble(std::move(pieces));
      cut_at(network, shared, kSharedM, false);
      pieces = std::move(network.roads);
    }
    std::ranges::move(pieces, std::back_inserter(all));
  }
  return assemble(merge_chains(assemble(std::move(all)), stops));
}

std::vector<Road> clip_roads(const std::vector<Road>& roads, const Area& area) {
  std::vector<Lines> parts = clip_each(lines_of(roads), area);
  std::vector<Road> inside;
  for (std::size_t i = 0; i < roads.size(); ++i)
    for (Line& line : parts[i]) {
      inside.push_back(part_of(roads[i], std::move(line)));
      inside.back().heights.clear();
    }
  return inside;
}

void attach_towns(Network& network, std::span<const Town> towns, const Frame& frame,
                  double reach_cells) {
  const std::vector<Point>& nodes = network.nodes;
  std::map<Cell, std::vector<int>> by_cell;
  for (int node = 0; node < std::ssize(nodes); ++node)
    by_cell[frame.cell_at(nodes[node])].push_back(node);
  Components parts(network.graph());
  std::vector<double> people(nodes.size());
  network.town_nodes.clear();
  for (const Town& town : towns) {
    std::vector<int> near;
    for_each_offset(static_cast<int>(std::ceil(reach_cells)), [&](Cell o) {
      for (const int n : by_cell[frame.cell_at(town.place) + o])
        if (o == Cell{} || distance(nodes[n], town.place) <= reach_cells * frame.cell_size)
          near.push_back(n);
    });
    const int node = near.empty() ? -1 : std::ranges::min(near, {}, [&](int n) {
      return distance(nodes[n], town.place);
    });
    network.town_nodes.push_back(node);
    if (node >= 0) people[parts.of(node)] += town.population + 1;
  }
  const auto main = std::max_element(people.begin(), people.end()) - people.begin();
  network.connected.clear();
  for (const int node : network.town_nodes)
    network.connected.push_back(node >= 0 && parts.of(node) == main);
}

std::vector<int> cut_at(Network& network, const Line& places, double reach_m, bool on_the_ground) {
  const SegmentIndex index(lines_near(network.roads, places, reach_m, on_the_ground), reach_m);
  std::vector<std::map<double, Point>> cuts(
      network.roads.size());  // By vertex number and fraction.
  std::vector<std::optional<Point>> feet;
  for (const Point place : places) {
    auto& foot = feet.emplace_back();
    const auto hit = index.nearest(place, reach_m);
    if (!hit) continue;
    const SegmentIndex::Segment& segment = *hit->segment;
    constexpr double kSameVertexM = 1e-3;
    double t = project(hit->point, segment.from, segment.to);
    Point at = hit->point;
    if (distance(at, segment.from) < kSameVertexM)
      std::tie(t, at) = std::pair(0, segment.from);
    else if (distance(at, segment.to) < kSameVertexM)
      std::tie(t, at) = std::pair(1, segment.to);
    foot = cuts[segment.line].emplace(segment.vertex + t, at).first->second;
  }
  std::vector<Road> pieces;
  for (std::size_t r = 0; r < cuts.size(); ++r) {
    const Road& road = network.roads[r];
    cuts[r][static_cast<double>(road.line.size() - 1)] = road.line.back();
    for (Line& piece : cut_line(road.line, cuts[r]))
      pieces.push_back(part_of(road, std::move(piece)));
  }
  network = assemble(std::move(pieces));
  std::map<Point, int> numbers;
  for (std::size_t i = 0; i < network.nodes.size(); ++i)
    numbers[network.nodes[i]] = static_cast<int>(i);
  std::vector<int> nodes;
  nodes.reserve(feet.size());
  for (const auto& foot : feet) nodes.push_back(foot ? numbers.at(*foot) : -1);
  return nodes;
}

}  // namespace wend
