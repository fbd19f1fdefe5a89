#include "read/road_graph.hpp"

#include "core/memory.hpp"
#include "graph/closures.hpp"
#include "read/road_lines.hpp"

namespace wend {
namespace {

/// Whoever cannot drive through a barrier walks past it, from this far before to as far after.
constexpr double kPastBarrierM = 25;

void place_barriers(RoadGraph& graph, const std::vector<std::pair<Point, Passage>>& barriers) {
  constexpr double kOnTheRoadM = 1e-3;
  const auto close = [&](bool Passage::*who, double margin_m,
                         const std::function<void(RoadRules&)>& change) {
    if (std::ranges::all_of(barriers, [&](const auto& barrier) { return barrier.second.*who; }))
      return;
    StretchFinder finder(graph);
    for (const auto& [point, passage] : barriers)
      if (!(passage.*who)) finder.add(point, kOnTheRoadM, margin_m);
    change_rules(graph, std::move(finder.found), change);
  };
  for (const auto& [who, mode] :
       {std::pair(&Passage::cars, Mode::kMotorized), {&Passage::bicycles, Mode::kBicycling}})
    close(who, kPastBarrierM, [mode = mode](RoadRules& rules) {
      if (!rules.driven() || rules.ferry ||
          (rules.forward.kmh > 0 ? rules.forward : rules.backward).mode != mode)
        return;
      rules.forward = rules.backward = {};
      rules.hindrance = "barrier";
    });
  close(&Passage::walkers, 1, [](RoadRules& rules) {
    rules.walking_kmh = 0;
    if (!rules.driven()) rules.hindrance = "barrier";
  });
}

}  // namespace

RoadTally RoadMap::tally() const {
  RoadTally all{.left_out_km = left_out_km};
  std::vector<double> km(graph.rules.size());
  for (const RoadGraph::Section& section : graph.sections)
    km[section.rules] += section.length_m / 1000;
  for (std::size_t i = 0; i < km.size(); ++i) {
    const RoadRules& rules = graph.rules[i];
    if (rules.project >= 0 || km[i] == 0) continue;
    (rules.driven() ? all.driven_km
     : rules.usable()
         ? all.walked_km[rules.hindrance]
         : all.left_out_km[rules.hindrance == "path" ? "no access" : rules.hindrance]) += km[i];
  }
  return all;
}

RoadMap read_road_graph(const Source& source, const Window& window, const RoadFilter& filter,
                        const Speeds& speeds, const IsClear& is_clear) {
  constexpr double kLineBytes = 200;
  constexpr double kVertexBytes = 50;
  constexpr double kPassingShare = 0.5;  // Of those, which only the search for junctions needs.
  RoadFile file = read_road_file(source, window, filter, speeds, RoadUse::kTravel);
  file.layer = {};
  double vertices = 0;
  for (const Line& line : file.roads.lines) vertices += static_cast<double>(line.size());
  const double bytes =
      kLineBytes * static_cast<double>(file.roads.lines.size()) + kVertexBytes * vertices;
  plan_more_memory(bytes, "the roads of " + source.path, "keep fewer with `classes`");
  RoadMap map{{}, std::move(file.left_out_km), std::move(file.left_out)};
  add_roads(map.graph, std::move(file.roads), is_clear);
  plan_more_memory(-kPassingShare * bytes, {}, {});
  place_barriers(map.graph, file.barriers);
  return map;
}

}  // namespace wend
