// The half of links.hpp that finds slow roads.
#include "geometry/measure.hpp"
#include "plan/links.hpp"

namespace wend {

std::vector<Project> find_upgrades(const TravelMap& map, const TripTree& trips,
                                   const PlanOptions& options, std::size_t most) {
  constexpr double kSlow = 0.76;   // Of a new road's speed.
  constexpr double kGoesOn = 0.3;  // Of the busiest section's people.
  constexpr double kShortestM = 200;
  const RoadGraph& graph = map.region().roads;
  const double new_kmh = options.new_road.forward.kmh;
  const double longest_m =
      1000 * options.budget / std::max(options.standard.prices.each[Item::kUpgrade], 1e-9);
  std::vector<double> flows(graph.sections.size());
  std::vector<double> worth(flows.size());  // Person-minutes for each metre.
  for (std::size_t i = 0; i < flows.size(); ++i) {
    const RoadRules& rules = graph.rules_of(i);
    const double kmh = rules.driven() ? std::min(rules.forward.kmh, rules.backward.kmh)
                       : rules.hindrance == "impassable" ? rules.walking_kmh
                                                         : 0;
    // A street is slow by choice, and a one-way road or a posted limit would stay.
    if (kmh == 0 || rules.street || rules.ferry || rules.motorway ||
        rules.structure == Structure::kTunnel ||
        (options.goal == Goal::kNearRoad ? rules.all_season : kmh > kSlow * new_kmh))
      continue;
    for (const Index state : trips.entered_by(i))
      flows[i] = std::max<double>(flows[i], trips.flow(state));
    worth[i] = flows[i] * (options.goal == Goal::kNearRoad ? 1 : 1 / kmh - 1 / new_kmh);
  }
  const Incidence incidence(graph);
  std::vector<Project> upgrades;
  for (const int seed : order_by(worth.size(), [&](int i) { return -worth[i]; })) {
    if (upgrades.size() == most) break;
    if (!(worth[seed] > 0)) continue;
    worth[seed] = 0;
    Line line = graph.sections[seed].line;
    double length_m = graph.sections[seed].length_m;
    for (int node : {graph.sections[seed].to, graph.sections[seed].from}) {
      while (true) {
        const auto next = std::ranges::max(incidence.at(node), {}, [&](Incidence::End end) {
          return worth[end.section] > 0 ? flows[end.section] : 0;
        });
        const RoadGraph::Section& section = graph.sections[next.section];
        if (!(worth[next.section] > 0) || flows[next.section] < kGoesOn * flows[seed] ||
            length_m + section.length_m > longest_m)
          break;
        worth[next.section] = 0;
        extend(line, next.last ? Line(section.line.rbegin(), section.line.rend()) : section.line);
        length_m += section.length_m;
        node = next.last ? section.from : section.to;
      }
      std::reverse(line.begin(), line.end());
    }
    if (length_m >= kShortestM) upgrades.push_back({{line}, options.new_road, Work::kUpgrade});
  }
  return upgrades;
}

}  // namespace wend
