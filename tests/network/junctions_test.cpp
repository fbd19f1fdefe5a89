#include "network/junctions.hpp"

#include <gtest/gtest.h>

#include <numbers>

#include "geometry/measure.hpp"
#include "network/build.hpp"
#include "support/terrains.hpp"

namespace wend {

namespace {
constexpr Point kFork{2000, 2000};

/// Three roads of 1.5 km at 120 degrees, of which the last is the quietest.
std::vector<Road> even_fork() {
  std::vector<Road> roads;
  for (const int i : {0, 1, 2})
    roads.push_back({.line = {kFork, kFork + heading(2 * std::numbers::pi * i / 3) * 1500},
                     .flow = i < 2 ? 10.0 : 1.0});
  return roads;
}

double degrees_between(const Road& a, const Road& b) {
  const Point u = point_along(a.line, 100) - a.line.front();
  const Point v = point_along(b.line, 100) - b.line.front();
  return std::atan2(std::abs(cross(u, v)), dot(u, v)) * 180 / std::numbers::pi;
}

TEST(Junctions, TheBusyPairRunsThroughAndATownStaysOnIt) {
  for (const Line& stops : {Line(), Line{kFork}}) {
    const std::vector<Road> before = even_fork();
    const std::vector<Road> roads = run_through_junctions(plain(80, 80, 50), before, stops);
    EXPECT_GT(degrees_between(roads[0], roads[1]), 160);
    EXPECT_NEAR(degrees_between(roads[0], roads[2]), 90, 25);
    EXPECT_EQ(roads[0].line.front() == kFork, !stops.empty());
    for (const int i : {0, 1, 2}) {
      EXPECT_EQ(roads[i].line.front(), roads[0].line.front());
      EXPECT_EQ(roads[i].line.back(), before[i].line.back());
    }
  }
}

TEST(Junctions, AForkStaysWhereThereIsNoRoom) {
  Terrain terrain = plain(400, 400, 10);
  const std::vector<Road> before = even_fork();
  const Terrain open = terrain;
  for (float& height : terrain.elevation) height = kNoData;
  for (const Road& road : before)
    for_each_cell_on(terrain.frame, road.line, [&](Cell c) { terrain.elevation[c] = 100; });
  EXPECT_EQ(lines_of(run_through_junctions(terrain, before, {})), lines_of(before));
  std::vector<Road> given = before;
  given[0].existing = true;
  EXPECT_EQ(lines_of(run_through_junctions(open, given, {})), lines_of(before));
}

/// Sixty places, of which the eight largest are major.
std::vector<Town> ranked_towns(const Terrain& terrain, std::uint64_t seed) {
  Random random(seed);
  std::vector<Town> towns;
  for (int rank = 1; rank <= 60; ++rank)
    towns.push_back(town_at(terrain, {10 + random.below(100), 10 + random.below(100)},
                            20'000.0 / rank, rank <= 8));
  return towns;
}

TEST(Backbone, AMajorRoadEndsOnlyAtAMajorTownOrTheEdge) {
  for (const std::uint64_t seed : {1, 2, 3}) {
    const Terrain terrain = hills(120, seed, 150, 200);
    const std::vector<Town> towns = ranked_towns(terrain, seed);
    const Network network = build_network(terrain, towns, {});
    std::vector<int> arms(network.nodes.size());
    double major_m = 0;
    for (const Road& road : network.roads)
      if (road.major) {
        ++arms[road.from];
        ++arms[road.to];
        major_m += length(road.line);
      }
    EXPECT_NEAR(major_m / length(network.lines()), 0.35, 0.05);
    for (int town = 0; town < 8; ++town) arms[network.town_nodes[town]] = 0;
    for (std::size_t node = 0; node < arms.size(); ++node)
      EXPECT_FALSE(arms[node] == 1 &&
                   terrain.frame.box().grown(-400).contains(network.nodes[node]));
  }
}

TEST(Existing, OneShortGivenRoadLeavesTheNetworkMuchAsItWas) {
  const Terrain terrain = hills(120, 2, 150, 200);
  const std::vector<Town> towns = ranked_towns(terrain, 2);
  const Network alone = build_network(terrain, towns, {});
  const Network beside = build_network(
      terrain, towns, {.existing = {{.line = {towns[0].place, towns[0].place + Point{1000, 0}}}}});
  EXPECT_NEAR(length(beside.lines()) / length(alone.lines()), 1, 0.12);
  EXPECT_GT(std::ranges::count(beside.roads, true, &Road::major), 10);
}
}  // namespace

}  // namespace wend
