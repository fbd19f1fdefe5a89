#include <gtest/gtest.h>

#include <numbers>

#include "core/random.hpp"
#include "cost/road.hpp"
#include "cost/siting.hpp"
#include "geometry/geos.hpp"
#include "graph/cost_table.hpp"
#include "grid/grades.hpp"
#include "network/build.hpp"
#include "network/hubs_released.hpp"
#include "network/level_of_detail.hpp"
#include "network/routes.hpp"
#include "score/score.hpp"
#include "search/search.hpp"
#include "support/terrains.hpp"

namespace wend {

namespace {
/// Brute force: no two segments meet but at a node that both roads end at, and none is doubled.
void expect_noded(const Network& network) {
  std::vector<std::tuple<Point, Point, const Road*>> segments;
  for (const Road& road : network.roads)
    for (std::size_t i = 1; i < road.line.size(); ++i)
      segments.emplace_back(road.line[i - 1], road.line[i], &road);
  const auto is_end = [](const Road* road, Point p) {
    return std::min(distance(p, road->line.front()), distance(p, road->line.back())) < 1e-6;
  };
  for (std::size_t i = 0; i < segments.size(); ++i)
    for (std::size_t j = 0; j < i; ++j) {
      const auto& [a, b, one] = segments[i];
      const auto& [c, d, other] = segments[j];
      if (one == other) continue;
      if (const auto share = meeting(a, b, c, d)) {
        ASSERT_TRUE(is_end(one, between(a, b, *share)) && is_end(other, between(a, b, *share)))
            << a.x << "," << a.y;
      }
    }
  EXPECT_NEAR(length(node(network.lines())), length(network.lines()), 1e-3);
}

std::ptrdiff_t loops(const Network& network) {
  return std::ssize(network.roads) - std::ssize(network.nodes) + 1;
}

double lowest_y(const Network& network) { return bounds(network.lines()).low.y; }

TEST(Network, EveryMethodIsNodedConnectedAndClearOfBlockedCells) {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    Terrain terrain = hills(70, seed, 200, 100);
    scatter_blocks(terrain, 0.08, seed);
    const std::vector<Town> towns = scatter_towns(terrain, 30, seed);
    for (const auto& [method, minor] : {std::pair("demand", "nearest"),
                                        {"tree", "nearest"},
                                        {"tree", "rrt"},
                                        {"straight-tree", "nearest"},
                                        {"straight-gabriel", "nearest"}}) {
      SCOPED_TRACE(std::string(method) + " " + minor + " " + std::to_string(seed));
      const Network network = build_network(
          terrain, towns, {.method = method, .tree = {.minor = minor, .max_road_cost = 8}});
      expect_noded(network);
      EXPECT_EQ(std::count(network.connected.begin(), network.connected.end(), true), 30);
      EXPECT_EQ(loops(network) == 0, std::string(method).ends_with("tree"));
      for (const Road& road : network.roads)
        EXPECT_TRUE(std::string(method).starts_with("straight") ||
                    stays_on_open_ground(terrain, road.line));
    }
  }
}

TEST(Network, RoadGoesThroughThePassNotOverTheRidge) {
  const Terrain terrain =
      sketch({"0000990000", "0000990000", "0000990000", "0000990000", "0000000000"});
  const std::vector towns{town_at(terrain, {0, 0}), town_at(terrain, {9, 0})};
  for (const char* method : {"demand", "tree"})
    EXPECT_LT(lowest_y(build_network(terrain, towns,
                                     {.method = method, .tree = {.cost = {.max_slope_m = 30}}})),
              100)
        << method;
}

TEST(Network, AThirdTownJoinsMidRoadAsATJunction) {
  const Terrain terrain = plain(41, 41, 100);
  const std::vector towns{town_at(terrain, {10, 0}), town_at(terrain, {30, 0}),
                          town_at(terrain, {20, 35})};
  const Network network =
      build_network(terrain, towns, {.method = "tree", .tree = {.cost = {.population_weight = 0}}});
  EXPECT_EQ(network.roads.size(), 3);
  EXPECT_NEAR(length(network.lines()), 2000 + 3500, 60);
}

TEST(Network, AnObliqueRoadHasNoStaircase) {
  const Terrain terrain = plain(60, 60, 100);
  const std::vector towns{town_at(terrain, {2, 2}), town_at(terrain, {56, 29})};
  const Network network =
      build_network(terrain, towns, {.method = "tree", .tree = {.cost = {.population_weight = 0}}});
  EXPECT_NEAR(length(network.lines()) / distance(towns[0].place, towns[1].place), 1, 0.003);
}

TEST(Network, PopulationPullsAMajorRoadAside) {
  const Terrain terrain = plain(21, 9, 100);
  const std::vector towns{town_at(terrain, {0, 2}, 1), town_at(terrain, {20, 2}, 1),
                          town_at(terrain, {10, 6}, 50'000, false)};
  const auto road = [&](double weight) {
    return build_network(
        terrain, towns,
        {.method = "tree", .tree = {.cost = {.population_weight = weight}, .minor = "none"}});
  };
  EXPECT_LT(lowest_y(road(3)), lowest_y(road(0)) - 100);
}

TEST(Network, DeepWaterAndDenseFoliageAreClosedAtTheirMaxima) {
  for (const char* middle : {"0000~0000", "0000T0000"}) {
    const Terrain terrain = sketch({middle, middle, middle, "000000000"});
    const std::vector towns{town_at(terrain, {0, 0}), town_at(terrain, {8, 0})};
    EXPECT_LT(lowest_y(build_network(
                  terrain, towns,
                  {.method = "tree",
                   .tree = {.cost = {.water_weight = 0, .foliage_weight = 0, .max_foliage = 1}}})),
              100);
  }
}

TEST(Network, AWalledInTownIsMarkedAndTheRestAreJoined) {
  const Terrain terrain = sketch({"0000000#00", "0000000#00", "0000000###", "0000000000"});
  const std::vector towns{town_at(terrain, {0, 0}), town_at(terrain, {6, 0}),
                          town_at(terrain, {8, 0}, 10, false), town_at(terrain, {9, 3}, 10, false)};
  for (const auto& [method, minor] :
       {std::pair("demand", "nearest"), {"tree", "nearest"}, {"tree", "rrt"}})
    EXPECT_EQ(build_network(terrain, towns, {.method = method, .tree = {.minor = minor}}).connected,
              (std::vector{true, true, false, true}));
}

TEST(Network, PruningRemovesOnlyRoadsToNowhere) {
  const Terrain terrain = plain(60, 60, 100);
  const std::vector towns{town_at(terrain, {2, 2}), town_at(terrain, {55, 55}, 10, false)};
  const auto build = [&](bool unpruned) {
    return build_network(
        terrain, towns,
        {.method = "tree", .tree = {.minor = "rrt", .max_road_cost = 12, .unpruned = unpruned}});
  };
  EXPECT_EQ(build(false).roads.size(), 1);
  EXPECT_GT(build(true).roads.size(), 10);
}

TEST(Network, GabrielGraphEqualsItsDefinition) {
  Random random(5);
  std::vector<Town> towns(60);
  for (Town& town : towns) town.place = {random.uniform(0, 900), random.uniform(0, 900)};
  double expected = 0;
  for (const Town& a : towns)
    for (const Town& b : towns) {
      const double span = distance(a.place, b.place);
      if (std::ranges::none_of(towns, [&](const Town& c) {
            return distance(c.place, between(a.place, b.place, 0.5)) < span / 2 - 1e-9;
          }))
        expected += span / 2;
    }
  EXPECT_NEAR(length(build_network(plain(90, 90), towns, {.method = "straight-gabriel"}).lines()),
              expected, 1e-6);
}

TEST(Traffic, FollowsTheGravityFormulaOnAChain) {
  Graph graph(3);
  graph.add_edge(0, 1, 2000);
  graph.add_edge(1, 2, 3000);
  const std::vector<double> flows = traffic(graph, std::vector{10.0, 20.0, 30.0}, {1, 2});
  EXPECT_DOUBLE_EQ(flows[0], 200.0 / 4 + 300.0 / 25);
  EXPECT_DOUBLE_EQ(flows[1], 600.0 / 9 + 300.0 / 25);
}

TEST(Demand, DensityAddsLoopsAndMajorRoadsAreOneBackbone) {
  const Terrain terrain = hills(120, 2, 150, 200);
  const std::vector<Town> towns = scatter_towns(terrain, 60, 2);
  const Network network = build_network(terrain, towns, {});
  EXPECT_LT(2 * loops(build_network(terrain, towns, {.demand = {.density = 0.01}})),
            loops(network));
  Graph backbone = network.graph();
  for (std::size_t i = 0; i < network.roads.size(); ++i)
    if (!network.roads[i].major) backbone.set_cost(i, kInfinity);
  Components parts(backbone);
  const int main = parts.of(network.town_nodes[0]);
  for (const Road& road : network.roads) EXPECT_TRUE(!road.major || parts.of(road.from) == main);
  for (std::size_t i = 0; i < towns.size(); ++i)
    EXPECT_TRUE(!towns[i].major || parts.of(network.town_nodes[i]) == main);
}

TEST(Demand, RoadsKeepToRidgesOrValleysAsTheTownsDo) {
  // Ridges run east at y = 0, 4, 8 and 12 km, with valleys as level between them.
  const Terrain terrain = terrain_of(square_frame(200, 120, 100), [](double, double y) {
    return 200 + 40 * std::cos(y / 4000 * 2 * std::numbers::pi);
  });
  const Cell ridge{100, 40};
  const Cell valley{100, 60};
  for (const auto& [settled, empty] : {std::pair(ridge, valley), std::pair(valley, ridge)}) {
    std::vector<Town> towns;
    for (int x = 5; x < 200; x += 10)
      for (const int y : {settled.y, settled.y + 40}) towns.push_back(town_at(terrain, {x, y}));
    const Grid<float> friction =
        road_cost(terrain, towns, {.town_pull = 0, .town_level = 0}).friction;
    EXPECT_LT(1.5 * friction[settled], friction[empty]);
    const Siting siting(terrain, towns, 650);
    EXPECT_NEAR(siting.height_above_towns(empty),
                terrain.elevation[empty] - terrain.elevation[settled], 0.01);
  }
}

TEST(Demand, OnlyATownThatStandsOutGetsARing) {
  const Terrain terrain = plain(300, 300, 100);
  const Surface surface(road_cost(terrain, {}, {}), Neighbourhood::mask(1));
  std::vector<Hub> hubs;
  for_each_offset(1, [&](Cell o) { hubs.push_back({{150 + 100 * o.x, 150 + 100 * o.y}, 5000}); });
  add_suburbs(hubs, terrain, surface, 2000);
  ASSERT_EQ(hubs.size(), 9);
  hubs[4].people = 12'250;
  add_suburbs(hubs, terrain, surface, 2000);
  ASSERT_EQ(hubs.size(), 9 + 8);
  for (const Hub& suburb : std::span(hubs).subspan(9))
    EXPECT_NEAR(std::sqrt(squared(suburb.cell - hubs[4].cell)), 14, 1);
}

TEST(Demand, NoGatewayLiesAcrossALakeThatOnlyTheHeightsShow) {
  const Terrain terrain = terrain_of(square_frame(60, 60, 100), [](double x, double y) {
    return x < 2000 ? 500 : 480 + x / 100 + y / 1000;
  });
  const Surface surface(road_cost(terrain, {}, {}), Neighbourhood::mask(1));
  std::vector<Hub> hubs{{{25, 30}, 1000}};
  add_gateways(hubs, terrain, surface, 2000, 1);
  EXPECT_GT(hubs.size(), 1);
  for (const Hub& hub : hubs) EXPECT_GE(hub.cell.x, 18);
}

TEST(Demand, InMountainsRoadsAreGentleNodedAndWithoutSmallLoops) {
  const Terrain terrain = hills(110, 5, 900, 90);
  const std::vector<Town> towns = scatter_towns(terrain, 50, 5);
  const Network plain =
      build_network(terrain, towns, {.demand = {.cost = {.ruling_grade_percent = 0}}});
  const double unruled = grades_of(terrain, plain.lines()).above_15;
  for (const double limit : {0, 8}) {
    const Network network = build_network(terrain, towns, {.demand = {.limits = {limit}}});
    expect_noded(network);
    EXPECT_LT(grades_of(terrain, network.lines()).above_15, std::min(0.02, unruled / 3));
    EXPECT_GE(std::count(network.connected.begin(), network.connected.end(), true),
              limit > 0 ? 47 : 50);
    Graph graph = network.graph();
    for (std::size_t i = 0; i < network.roads.size(); ++i) {
      const auto [from, to, own_m] = graph.edges()[i];
      EXPECT_TRUE(limit == 0 || terrain.steepest_grade(network.roads[i].line) <= limit);
      graph.set_cost(i, kInfinity);
      EXPECT_GT(own_m + GraphSearch().between(graph, from, to), 11 * 90);
      graph.set_cost(i, own_m);
    }
  }
}

TEST(Graph, TheCostTableAgreesWithDijkstra) {
  Random random(2);
  Graph graph(300);
  for (int i = 0; i < 420; ++i)
    graph.add_edge(random.below(300), random.below(300), random.uniform(1, 9));
  std::vector<int> nodes{-1, 3};
  for (int node = 3; node < 300; node += 7) nodes.push_back(node);
  const auto table = cost_table(graph, nodes);
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    EXPECT_EQ(table[i][0], kInfinity);
    for (std::size_t j = 1; j < i; ++j)
      EXPECT_NEAR(std::min(table[i][j], 1e6), GraphSearch().between(graph, nodes[i], nodes[j], 1e6),
                  1e-9);
  }
}

TEST(Demand, APlanOnBlocksDoesNotJumpAThinWall) {
  Terrain terrain = plain(2100, 2000, 10);
  for (int y = 300; y < 2000; ++y) terrain.elevation[Cell{1001, y}] = kNoData;
  const std::vector<Town> towns{{"West", terrain.frame.centre({990, 900}), 100},
                                {"Twin", terrain.frame.centre({991, 900}), 100},
                                {"East", terrain.frame.centre({1010, 900}), 100}};
  const Network network = build_network(terrain, towns, {});
  EXPECT_EQ(std::count(network.connected.begin(), network.connected.end(), true), 3);
  EXPECT_NEAR(length(network.lines()), 2 * 6000, 600);
}

TEST(Demand, AShortLinkPlannedOnLargeBlocksTakesItsCheapestCourse) {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Terrain terrain = hills(80, seed, 30, 30);
    const Surface surface(road_cost(terrain, {}, {}), Neighbourhood::named("16"));
    Random random(seed);
    const std::vector<Hub> hubs{{{30 + random.below(10), 21 + random.below(4)}, 100},
                                {{30 + random.below(20), 45 + random.below(4)}, 100}};
    const std::vector<Link> links = candidate_links(Overview(surface, 20), hubs);
    const std::vector<Course> courses = route_courses(surface, hubs, links, 1, {});
    ASSERT_EQ(courses.size(), 1U);
    const double least = surface.path_cost(Search(surface).find_path(hubs[0].cell, hubs[1].cell));
    EXPECT_NEAR(surface.path_cost(courses[0].path), least, 1e-4 * least) << seed;
  }
}

TEST(Demand, ABudgetIsKeptAndMostlySpent) {
  const Terrain terrain = hills(80, 3, 150, 200);
  const std::vector<Town> towns = scatter_towns(terrain, 40, 3);
  const double full_km = length(build_network(terrain, towns, {}).lines()) / 1000;
  for (const double share : {0.8, 0.5, 0.15}) {
    const double km =
        length(build_network(terrain, towns, {.demand = {.budget_km = share * full_km}}).lines()) /
        1000;
    EXPECT_LE(km, share * full_km);
    EXPECT_GT(km, 0.75 * share * full_km);
  }
}

TEST(Demand, ExistingRoadsAreKeptAndTheirGapIsTheFirstLink) {
  const Terrain terrain = plain(100, 60, 100);
  const std::vector towns{town_at(terrain, {5, 30}, 9000), town_at(terrain, {95, 30}, 9000),
                          town_at(terrain, {20, 5}, 50)};
  NetworkOptions options;
  options.existing = {{.line = {{550, 2930}, {4000, 2930}}},
                      {.line = {{6000, 2930}, {9550, 2930}}}};
  const Network network = build_network(terrain, towns, options);
  expect_noded(network);
  EXPECT_EQ(network.connected, (std::vector{true, true, true}));
  std::map<int, Lines> by_rank;
  for (const Road& road : network.roads) by_rank[road.rank].push_back(road.line);
  EXPECT_NEAR(length(by_rank[0]), 7000, 1e-6);
  EXPECT_GT(score_lines(by_rank[1], {{{4000, 2930}, {6000, 2930}}}, 150).f1(), 0.95);
}
}  // namespace

}  // namespace wend
