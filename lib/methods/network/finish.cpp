#include "network/finish.hpp"

#include <algorithm>
#include <set>

#include "alignment/regrade.hpp"
#include "alignment/standards.hpp"
#include "graph/tidy.hpp"

namespace wend {

namespace {

/// Raises and lowers junctions towards each other, where the road between them would be too steep.
void lift_junctions(const Terrain& terrain, std::vector<Road>& roads, const Standards& standards) {
  constexpr int kRounds = 20;
  constexpr double kEasy = 0.75;  // Of the limit: curves shorten a road, and the ground is rough.
  const Network network = assemble(roads);
  std::vector<double> lifts(network.nodes.size());
  std::vector<double> most;
  for (const Point p : network.nodes)
    most.push_back(terrain.dry(terrain.frame.cell_at(p)) ? standards.most_lift_m() : 0);
  for (const Road& road : network.roads)
    if (road.existing) most[road.from] = most[road.to] = 0;
  const auto height = [&](int node) {
    return terrain.height_at(network.nodes[node]) + lifts[node];
  };
  for (int round = 0; round < kRounds; ++round)
    for (const Road& road : network.roads) {
      const double rise = height(road.to) - height(road.from);
      const double excess =
          std::abs(rise) - kEasy * standards.usual.grade_percent / 100 * length(road.line);
      // A road that must zigzag anyway gains nothing by it.
      if (!(excess > 0 && excess < 3 * standards.most_lift_m())) continue;
      for (const auto& [node, way] : {std::pair(road.from, rise), std::pair(road.to, -rise)})
        lifts[node] =
            std::clamp(lifts[node] + std::copysign(excess / 2, way), -most[node], most[node]);
    }
  for (std::size_t i = 0; i < roads.size(); ++i)
    roads[i].lifts_m = {lifts[network.roads[i].from], lifts[network.roads[i].to]};
}

/// Gives the lower standard to the `failed` roads, and to the scraps of the higher that they leave.
void step_down(std::vector<Road>& roads, const std::vector<int>& failed,
               const Standards& standards) {
  const double least_m = 8 * standards.usual.radius_m;
  if (failed.empty()) return;
  for (const int r : failed) roads[r].lesser = true;
  const auto lengths = part_lengths(assemble(roads), [](const Road& road) { return !road.lesser; });
  for (std::size_t r = 0; r < roads.size(); ++r)
    if (!roads[r].existing && lengths[r] < least_m) roads[r].lesser = true;
}

/// Joins the roads that merely continue each other, unless they would then break the limits.
std::vector<Road> joined_up(const Terrain& terrain, const Network& network, Line stops,
                            const RoadLimits& limits) {
  for (;;) {
    std::vector<Road> roads = merge_chains(network, stops);
    const std::set<Point> nodes(network.nodes.begin(), network.nodes.end());
    const std::size_t before = stops.size();
    for (const Road& road : roads) {
      Line joints;
      std::copy_if(road.line.begin() + 1, road.line.end() - 1, std::back_inserter(joints),
                   [&](Point p) { return nodes.contains(p); });
      if (!joints.empty() && !keeps_limits(terrain, road.line, limits))
        stops.insert(stops.end(), joints.begin(), joints.end());
    }
    if (stops.size() == before) return roads;
  }
}

}  // namespace

Line town_junctions(const std::vector<Road>& roads, std::span<const Town> towns,
                    const Frame& frame) {
  std::set<Cell> cells;
  for (const Town& town : towns) cells.insert(frame.cell_at(town.place));
  Line stops;
  for (const Road& road : roads)
    for (const Point end : {road.line.front(), road.line.back()})
      if (cells.contains(frame.cell_at(end))) stops.push_back(end);
  return stops;
}

Lines make_drivable(const Terrain& terrain, std::span<const Town> towns, std::vector<Road>& roads,
                    double ruling_percent, const RoadLimits& limits, const RoadLimits& lesser) {
  if (limits.any()) plan_thread_memory(kGradeLineBytes);
  if (ruling_percent < (limits.any() ? limits.grade_percent : kInfinity))
    ease_grades(terrain, roads, ruling_percent);
  if (!limits.any()) return {};
  const Standards standards{limits, lesser};
  if (limits.engineered()) lift_junctions(terrain, roads, standards);
  std::vector<int> failed = enforce_standards(terrain, roads, standards);
  if (lesser.any()) {
    step_down(roads, failed, standards);
    failed = enforce_standards(terrain, roads, standards);
  }
  Lines left_out;
  for (const int i : failed) left_out.push_back(roads[i].line);
  const Line stops = town_junctions(roads, towns, terrain.frame);
  if (std::ranges::any_of(roads, &Road::existing)) {
    roads = remove_roads(std::move(roads), failed, stops);
    return left_out;
  }
  constexpr int kPasses = 3;
  std::set<Line> tried;
  for (int pass = 0; pass < kPasses; ++pass) {
    const std::vector<int> gone =
        realign(terrain, roads, std::exchange(failed, {}), standards, tried);
    if (gone.empty()) break;
    roads = remove_roads(std::move(roads), gone, stops);
    if (!limits.engineered()) roads = joined_up(terrain, assemble(roads), stops, limits);
  }
  return left_out;
}

}  // namespace wend
