#include "network/finish.hpp"

#include <set>

#include "alignment/regrade.hpp"
#include "alignment/rejoin.hpp"
#include "graph/tidy.hpp"

namespace wend {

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
                    double ruling_percent, const RoadLimits& limits) {
  if (ruling_percent < (limits.any() ? limits.grade_percent : kInfinity))
    ease_grades(terrain, roads, ruling_percent);
  if (!limits.any()) return {};
  const std::vector<int> failed = enforce_limits(terrain, roads, limits);
  Lines left_out;
  for (const int i : failed) left_out.push_back(roads[i].line);
  const Line stops = town_junctions(roads, towns, terrain.frame);
  if (std::ranges::none_of(roads, &Road::existing)) rejoin(terrain, roads, failed, limits);
  roads = remove_roads(std::move(roads), failed, stops);
  return left_out;
}

}  // namespace wend
