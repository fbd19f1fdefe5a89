#include <gtest/gtest.h>

#include "geometry/geos.hpp"
#include "geometry/segment_index.hpp"
#include "network/between_buildings.hpp"
#include "network/build.hpp"
#include "network/hamlets.hpp"
#include "network/paying.hpp"
#include "support/terrains.hpp"

namespace wend {

namespace {
std::vector<Road> all_ways(const Network& network) {
  std::vector<Road> ways = network.roads;
  ways.insert(ways.end(), network.trails.begin(), network.trails.end());
  return ways;
}

std::size_t parts_of_ways(const std::vector<Road>& ways) {
  const Network network = assemble(ways);
  Components parts(network.graph());
  std::set<int> roots;
  for (int node = 0; node < std::ssize(network.nodes); ++node) roots.insert(parts.of(node));
  return roots.size();
}

/// Mountains with towns of all sizes, and houses in one cell of forty.
std::pair<Terrain, std::vector<Town>> settled_mountains(std::uint64_t seed) {
  Terrain terrain = hills(64, seed, 1200, 100);
  Random random(seed);
  terrain.settlement = terrain.frame.grid(0.0F);
  for (float& percent : terrain.settlement) percent = random.below(40) == 0 ? 3 : 0;
  std::vector<Town> towns;
  for (int i = 0; i < 24; ++i)
    towns.push_back(
        town_at(terrain, {random.below(64), random.below(64)}, 2000.0 / (1 + i * i), i < 3));
  return {std::move(terrain), std::move(towns)};
}

TEST(Trails, TheRoadsThatPayAreTheBestConnectedPartOfATree) {
  constexpr int kNodes = 9;
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    Random random(seed);
    // The roads are a millimetre long, so nobody lives along them.
    const auto place = [](int node) { return Point{1e-3 * node, 1e-3 * node * node / kNodes}; };
    std::vector<Road> roads;
    std::vector<double> prices;
    for (int node = 1; node < kNodes; ++node) {
      roads.push_back({{place(random.below(node)), place(node)}});
      prices.push_back(random.uniform(0, 200));
    }
    const Network network = assemble(roads);
    std::vector<double> people(kNodes);
    for (double& count : people) count = random.uniform(0, 100);
    const auto worth = [&](unsigned built) {
      std::set<int> served;
      double sum = 0;
      for (int r = 0; r + 1 < kNodes; ++r)
        if (((built >> r) & 1) != 0) {
          served.insert({network.roads[r].from, network.roads[r].to});
          sum -= prices[r] / 2;
        }
      for (const int node : served) sum += people[node];
      if (built == 0) return std::ranges::max(people);
      return std::ssize(served) == std::popcount(built) + 1 ? sum : -kInfinity;
    };
    double best = 0;
    unsigned chosen = (1U << (kNodes - 1)) - 1;
    for (unsigned built = 0; built <= chosen; ++built) best = std::max(best, worth(built));
    for (const int road : unpaid_roads(network, prices, people, 2)) chosen &= ~(1U << road);
    EXPECT_NEAR(worth(chosen), best, 0.01) << seed;
  }
}

TEST(Trails, RoadsAreOneWholeAndEveryPlaceHasAWayToThem) {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    SCOPED_TRACE(seed);
    const auto [terrain, towns] = settled_mountains(seed);
    NetworkOptions options{.demand = {.trails = TrailRule::kAuto, .spending = 200}};
    const Network plain_network = build_network(terrain, towns, options);
    options.demand.hamlets = true;
    Network network = build_network(terrain, towns, options);
    ASSERT_FALSE(plain_network.trails.empty());
    for (const Network& own : {plain_network, network}) {
      EXPECT_EQ(parts_of_ways(own.roads), 1U);
      EXPECT_EQ(parts_of_ways(all_ways(own)), 1U);
      for (std::size_t i = 0; i < towns.size(); ++i) EXPECT_NE(own.connected[i], own.by_trail[i]);
    }
    const SegmentIndex ways(lines_of(all_ways(network)), 100);
    for (const Town& hamlet : find_hamlets(terrain)) EXPECT_TRUE(ways.nearest(hamlet.place, 101));

    std::erase_if(network.roads, [](const Road& road) { return road.way == WayKind::kLane; });
    EXPECT_NEAR(length(network.lines()), length(plain_network.lines()), 1e-3);
    const SegmentIndex above(plain_network.lines(), 100);
    for (const Road& road : network.roads)
      for (const Point p : road.line) ASSERT_TRUE(above.nearest(p, 1e-3));
  }
}

TEST(Trails, MoreSpendingBuildsMoreRoad) {
  const auto [terrain, towns] = settled_mountains(5);
  double before_m = -1;
  for (const double spending : {10.0, 300.0, 1e9}) {
    const Network network = build_network(
        terrain, towns, {.demand = {.trails = TrailRule::kAuto, .spending = spending}});
    EXPECT_GT(length(network.lines()), before_m);
    EXPECT_EQ(network.trails.empty(), spending == 1e9);
    before_m = length(network.lines());
  }
}

TEST(Trails, NoRoadLeavesTheAreaOverAGlacier) {
  // A plain of towns, and a gentle tongue of ice that rises to the northern edge.
  const Terrain terrain = terrain_of(square_frame(120, 110, 200), [](double x, double y) {
    return 2900 + 0.08 * std::max(0.0, y - 10'000) +
           0.4 * std::max(0.0, std::abs(x - 12'000) - (y < 12'500 ? 4000 : 400)) + y / 1000;
  });
  std::vector<Town> towns;
  for (int i = 0; i < 20; ++i)
    towns.push_back(town_at(terrain, {43 + 11 * (i % 4), 48 + 15 * (i / 4)}, 1000));
  const auto northernmost = [&](TrailRule rule) {
    return bounds(lines_of(all_ways(build_network(terrain, towns, {.demand = {.trails = rule}}))))
        .high.y;
  };
  ASSERT_GT(northernmost(TrailRule::kNone), 21'000);
  EXPECT_LT(northernmost(TrailRule::kAuto), 14'000);
}

TEST(Trails, WaysGoBetweenTheHousesAndKeepTheirJunctions) {
  for (std::uint64_t seed = 1; seed <= 2; ++seed) {
    const Terrain terrain = plain(30, 30, 50);
    Random random(seed);
    Area houses;
    for (int i = 0; i < 400; ++i) {
      const Point middle = Point{365.0 + 40 * (i % 20), 365.0 + 40 * (i - i % 20) / 20.0} +
                           Point{random.uniform(-8, 8), random.uniform(-8, 8)};
      houses.push_back(Box{middle, middle}.grown(7).outline());
    }
    const std::vector towns{town_at(terrain, {1, 3}), town_at(terrain, {28, 9}),
                            town_at(terrain, {12, 28}), town_at(terrain, {15, 15})};
    const auto metres_indoors = [&](const Network& network) {
      return length(clip(network.lines(), dissolve(houses)));
    };
    const Network through = build_network(terrain, towns, {});
    const Network between = build_network(terrain, towns, {.demand = {.buildings = houses}});
    ASSERT_GT(metres_indoors(through), 50);
    EXPECT_EQ(metres_indoors(between), 0);
    EXPECT_GT(buildings_crossed(through, houses), 3U);
    EXPECT_EQ(buildings_crossed(between, houses), 0U);
    EXPECT_EQ(between.connected, through.connected);
    EXPECT_EQ(node(between.lines()).size(), through.roads.size());
    EXPECT_LT(length(between.lines()), 1.1 * length(through.lines()));
  }
}
}  // namespace

}  // namespace wend
