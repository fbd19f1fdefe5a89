#include "graph/road_graph.hpp"

#include <map>

#include "core/text.hpp"
#include "geometry/measure.hpp"

namespace wend {

Lines RoadGraph::lines() const {
  Lines all;
  all.reserve(sections.size());
  for (const Section& section : sections) all.push_back(section.line);
  return all;
}

void sort_by_rows(RoadGraph& graph, double band_m) {
  std::vector<Point> keys;
  for (const RoadGraph::Section& section : graph.sections) {
    const Point middle = between(section.line.front(), section.line.back(), 0.5);
    keys.push_back({-std::floor(middle.y / band_m), middle.x});
  }
  std::vector<int> numbers(graph.nodes.size(), -1);
  Line nodes;
  // The lines are all freed and made anew, so that they lie together in memory in their order too.
  std::vector<RoadGraph::Section> sorted;
  Line vertices;
  std::vector<std::size_t> ends;
  for (const int i : order_by(keys.size(), [&](int section) { return keys[section]; })) {
    RoadGraph::Section& section = sorted.emplace_back(std::move(graph.sections[i]));
    std::ranges::copy(std::exchange(section.line, {}), std::back_inserter(vertices));
    ends.push_back(vertices.size());
    for (int* node : {&section.from, &section.to}) {
      if (numbers[*node] < 0) {
        numbers[*node] = static_cast<int>(nodes.size());
        nodes.push_back(graph.nodes[*node]);
      }
      *node = numbers[*node];
    }
  }
  graph.sections = std::move(sorted);
  for (std::size_t i = 0; i < ends.size(); ++i)
    graph.sections[i].line.assign(vertices.data() + (i > 0 ? ends[i - 1] : 0),
                                  vertices.data() + ends[i]);
  graph.nodes = std::move(nodes);
}

void change_rules(RoadGraph& graph, std::vector<Stretch> stretches,
                  const std::function<void(RoadRules&)>& change) {
  constexpr double kShortestM = 0.1;
  std::map<int, int> changed;
  const auto changed_from = [&](int rules) {
    const auto [at, added] = changed.emplace(rules, static_cast<int>(graph.rules.size()));
    if (added) change(graph.rules.emplace_back(RoadRules(graph.rules[rules])));
    return at->second;
  };
  std::sort(stretches.begin(), stretches.end());
  for (auto next = stretches.begin(); next != stretches.end();) {
    const int number = next->section;
    const RoadGraph::Section whole = graph.sections[number];
    double done_m = 0;
    int node = whole.from;
    const auto go_on_to = [&](double metres, int rules) {
      if (metres > whole.length_m - kShortestM) metres = whole.length_m;
      if (done_m == whole.length_m || (metres < done_m + kShortestM && metres < whole.length_m))
        return;
      RoadGraph::Section part{node, whole.to, rules, stretch_of(whole.line, done_m, metres),
                              metres - done_m};
      if (metres < whole.length_m) {
        part.to = node = static_cast<int>(graph.nodes.size());
        graph.nodes.push_back(part.line.back());
      }
      part.line.back() = graph.nodes[part.to];
      (done_m == 0 ? graph.sections[number] : graph.sections.emplace_back()) = std::move(part);
      done_m = metres;
    };
    while (next != stretches.end() && next->section == number) {
      Stretch all = *next;
      for (; next != stretches.end() && next->section == number &&
             next->from_m <= std::max(all.from_m, all.to_m);
           ++next)
        all.to_m = std::max(all.to_m, next->to_m);
      if (all.from_m < whole.length_m - kShortestM) {
        go_on_to(all.from_m, whole.rules);
        go_on_to(all.to_m, changed_from(whole.rules));
      }
    }
    go_on_to(whole.length_m, whole.rules);
  }
}

Road road_with(const RoadRules& rules) {
  Road road{
      .major = is_one_of(
          rules.kind, "motorway trunk primary motorway_link trunk_link primary_link major s1100"),
      .existing = true,
      .structure = rules.structure,
      .name = rules.name,
      .kind = rules.kind};
  // Only a structure lifts a road off the ground: approaches often carry its layer too.
  if (rules.spans())
    road.level = rules.layer != 0 ? rules.layer : rules.structure == Structure::kTunnel ? -1 : 1;
  return road;
}

std::vector<Road> driven_roads(const RoadGraph& graph) {
  std::vector<Road> roads;
  for (const RoadGraph::Section& section : graph.sections)
    if (const RoadRules& rules = graph.rules[section.rules]; rules.driven())
      roads.emplace_back(road_with(rules)).line = section.line;
  return roads;
}

}  // namespace wend
