#include "alignment/rejoin.hpp"

#include <algorithm>

#include "alignment/regrade.hpp"
#include "core/parallel.hpp"

namespace wend {

namespace {

/// Where a new road might start: a junction, or the middle of a segment of a road.
struct Start {
  Point at;
  int road = -1;
  std::size_t vertex = 0;
};

std::array<Line, 2> halves(const Line& line, const Start& start) {
  const auto middle = line.begin() + static_cast<std::ptrdiff_t>(start.vertex) + 1;
  std::array<Line, 2> parts{Line(line.begin(), middle), Line(middle, line.end())};
  parts[0].push_back(start.at);
  parts[1].insert(parts[1].begin(), start.at);
  return parts;
}

/// On the roads of one side, near the break and well apart.
std::vector<Start> starts_near(const Terrain& terrain, const std::vector<Road>& roads,
                               const std::vector<int>& side, Point end, double apart_m,
                               const RoadLimits& limits) {
  constexpr double kReach = 14;  // Times `apart_m`.
  std::vector<Start> starts{{end}};
  const auto wanted = [&](Point p) {
    return distance(p, end) < kReach * apart_m && std::ranges::none_of(starts, [&](const Start& s) {
             return distance(s.at, p) < apart_m;
           });
  };
  for (const int r : side)
    for (const Point junction : {roads[r].line.front(), roads[r].line.back()})
      if (wanted(junction)) starts.push_back({junction});
  for (const int r : side)
    for (std::size_t v = 0; v + 1 < roads[r].line.size(); ++v)
      if (const Start start{between(roads[r].line[v], roads[r].line[v + 1], 0.5), r, v};
          wanted(start.at) &&
          std::ranges::all_of(halves(roads[r].line, start), [&](const Line& half) {
            return keeps_limits(terrain, half, limits);
          }))
        starts.push_back(start);
  return starts;
}

/// The pairs that promise the shortest road, of those that would need few hairpins.
std::vector<std::array<Start, 2>> best_pairs(const Terrain& terrain,
                                             const std::array<std::vector<Start>, 2>& starts,
                                             const RoadLimits& limits) {
  constexpr std::size_t kTried = 10;
  constexpr double kZigzag = 3;  // How much worse than a straight metre.
  std::vector<std::array<Start, 2>> pairs;
  for (const Start& a : starts[0])
    for (const Start& b : starts[1]) pairs.push_back({a, b});
  std::ranges::stable_sort(pairs, {}, [&](const std::array<Start, 2>& pair) {
    const double climb_m = std::abs(terrain.height_at(pair[0].at) - terrain.height_at(pair[1].at));
    const double run_m = distance(pair[0].at, pair[1].at);
    return run_m + kZigzag * std::fmax(0, 1.3 * 100 * climb_m / limits.grade_percent - run_m);
  });
  pairs.resize(std::min(pairs.size(), kTried));
  return pairs;
}

}  // namespace

void rejoin(const Terrain& terrain, std::vector<Road>& roads, const std::vector<int>& failed,
            const RoadLimits& limits) {
  const double apart_m = std::max({150.0, 2 * terrain.frame.cell_size, limits.radius_m});
  for (const int broken : failed) {
    const Network network = assemble(roads);
    Graph graph = network.graph();
    Lines lines = network.lines();
    for (const int r : failed) {
      graph.set_cost(r, kInfinity);
      lines[r].clear();
    }
    Components parts(graph);
    const std::array ends{network.roads[broken].from, network.roads[broken].to};
    if (parts.of(ends[0]) == parts.of(ends[1])) continue;
    std::array<std::vector<Start>, 2> starts;
    parallel_for(2, [&](std::size_t k) {
      Components own = parts;
      std::vector<int> side;
      for (int r = 0; r < std::ssize(roads); ++r)
        if (!lines[r].empty() && own.of(network.roads[r].from) == own.of(ends.at(k)))
          side.push_back(r);
      starts.at(k) = starts_near(terrain, roads, side, network.nodes[ends.at(k)], apart_m, limits);
    });
    const auto pairs = best_pairs(terrain, starts, limits);
    const SegmentIndex others(lines, terrain.frame.cell_size);
    Lines found(pairs.size());
    parallel_for(pairs.size(), [&](std::size_t i) {
      found[i] =
          road_between(terrain, pairs[i][0].at, pairs[i][1].at, others, limits).value_or(Line());
    });
    const auto best = std::ranges::min_element(
        found, {}, [](const Line& line) { return line.empty() ? kInfinity : length(line); });
    if (best->empty()) continue;
    for (const Start& start : pairs[best - found.begin()]) {
      if (start.road < 0) continue;
      const auto [first, second] = halves(roads[start.road].line, start);
      roads.push_back(part_of(roads[start.road], second));
      roads[start.road] = part_of(roads[start.road], first);
    }
    roads.push_back(part_of(roads[broken], *best));
  }
}

}  // namespace wend
