#include "design/route.hpp"

#include <gtest/gtest.h>

#include "design/engineer.hpp"
#include "design/engineer_released.hpp"
#include "design/route_released.hpp"
#include "support/plain_search.hpp"
#include "support/terrains.hpp"

namespace wend {

namespace {
RoadStandard rural(bool structures = false) {
  RoadStandard standard = RoadStandard::preset("rural");
  standard.bridges = standard.tunnels = structures;
  return standard;
}

Route route_of(const Terrain& terrain, const RoadStandard& standard, const Line& points,
               const RouteOptions& options = {}) {
  const Planned planned = plan_route(terrain, standard, points, options);
  if (!planned.route) throw std::runtime_error(planned.failure);
  return *planned.route;
}

std::ptrdiff_t count_of(const Route& route, Structure structure) {
  return std::ranges::count(route.alignment.pieces(), structure, &Road::structure);
}

/// Measured on the finished points alone: the grade of each stretch, and the circle through each
/// three.
void expect_within_limits(const Alignment& road, double grade, double radius) {
  for (std::size_t i = 1; i < road.stations.size(); ++i) {
    const Point a = road.stations[i - 1].at;
    const Point b = road.stations[i].at;
    ASSERT_LE(std::abs(road.heights[i] - road.heights[i - 1]) / distance(a, b), grade / 100);
    if (i + 1 == road.stations.size()) break;
    const Point c = road.stations[i + 1].at;
    ASSERT_LE(
        2 * std::abs(cross(b - a, c - b)) / (distance(a, b) * distance(b, c) * distance(a, c)),
        1.001 / radius);
  }
}

/// A lake 120 m wide runs down the middle, from the north edge to `south_m`.
Terrain with_lake(double south_m) {
  Terrain terrain = plain(80, 160);
  terrain.water_depth = tabulate(terrain.frame, [&](Cell c) {
    return std::abs(terrain.frame.centre(c).x - 400) < 60 && terrain.frame.centre(c).y > south_m
               ? 6.0F
               : 0;
  });
  return terrain;
}

TEST(Route, TheRingHasGalinsCells) { EXPECT_EQ(ring(5, 30).size(), 2728); }

TEST(Route, CostOnASlopeIsTheLineIntegral) {
  const Terrain terrain =
      terrain_of(square_frame(30, 30), [](double x, double) { return 0.07 * x; });
  const double run = 10 * std::hypot(12, 5);
  EXPECT_NEAR(Pricing(terrain, rural()).surface({2, 2}, {14, 7}).total(),
              run * (1 + 0.3 + (100 * 8.4 / run - 4) * 1.7 / 6), 1e-3);
}

TEST(Route, CostFallsAsTheMaskGrows) {
  const Terrain terrain = hills(60, 3, 50);
  RoadStandard standard = rural();
  standard.curves = false;
  const Pricing pricing(terrain, standard);
  std::vector<double> costs;
  for (int k = 1; k <= 6; ++k)
    costs.push_back(find_leg(pricing, Moves(pricing, k, 0), {{3, 3}, {55, 40}}, {}).cost);
  EXPECT_TRUE(std::is_sorted(costs.rbegin(), costs.rend()));
  EXPECT_LT(costs[5], 0.95 * costs[0]);
}

TEST(Route, SearchWithHeadingsEqualsAPlainAStar) {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const Terrain terrain = hills(24, seed, 70, 50);
    const Pricing pricing(terrain, rural());
    const Moves moves(pricing, 2, 0);
    ASSERT_EQ(moves.approach(), 0);
    const double expected = plain_turning_search(pricing, moves, {1, 2}, {22, 20});
    EXPECT_NEAR(
        find_leg(pricing, moves, {{1, 2}, {22, 20}}, {.corridor = 0, .hairpins = false}).cost,
        expected, 1e-5 * expected);
  }
}

TEST(Route, SampledSpansCostLittleMoreThanAll) {
  const Terrain terrain = with_lake(0);
  RoadStandard standard = rural(true);
  standard.curves = false;
  standard.max_span_m = 200;
  const Pricing pricing(terrain, standard);
  const auto cost = [&](int samples) {
    return find_leg(pricing, Moves(pricing, 2, samples), {{20, 20}, {60, 45}}, {}).cost;
  };
  EXPECT_NEAR(cost(20) / cost(0), 1.005, 0.0051);
}

TEST(Route, ABridgeReplacesALongDetour) {
  const Terrain terrain = with_lake(100);
  const Line ends{{250, 1500}, {550, 1500}};
  const Route around = route_of(terrain, rural(), ends);
  const Route over = route_of(terrain, rural(true), ends);
  EXPECT_GT(around.alignment.stations.back().chainage, 2800);
  EXPECT_LT(over.alignment.stations.back().chainage, 330);
  EXPECT_EQ(count_of(over, Structure::kBridge), 1);
  EXPECT_LT(over.cost.total(), around.cost.total());
  for (const Station& station : around.alignment.stations)
    EXPECT_TRUE(terrain.dry(terrain.frame.cell_at(station.at)));
}

TEST(Route, CostlyForestAndCheapBridgesChooseTheBridge) {
  Terrain terrain = with_lake(1100);
  terrain.vegetation =
      tabulate(terrain.frame, [&](Cell c) { return terrain.frame.centre(c).y < 1400 ? 1.0F : 0; });
  RoadStandard standard = rural(true);
  const auto bridges = [&](const char* forest, const char* bridge) {
    standard.vegetation = Transfer(forest);
    standard.bridge = Transfer(bridge);
    return count_of(route_of(terrain, standard, {{250, 1500}, {550, 1500}}), Structure::kBridge);
  };
  EXPECT_EQ(bridges("0:0,1:6", "0:8,80:24"), 1);
  EXPECT_EQ(bridges("0:0,1:0.1", "0:8,80:24"), 0);
  EXPECT_EQ(bridges("0:0,1:6", "0:80,80:90"), 0);
}

TEST(Route, ATunnelAppearsWhenTheGradeLimitTightens) {
  const Terrain terrain = terrain_of(square_frame(70, 30), [](double x, double) {
    return std::max(0.0, 30 - 0.3 * std::abs(x - 350));
  });
  RoadStandard standard = rural(true);
  standard.slope = Transfer("0:0,40:1");
  EXPECT_EQ(count_of(route_of(terrain, standard, {{50, 150}, {650, 150}}), Structure::kTunnel), 0);
  standard.slope = standard.slope.closed_at(3);
  EXPECT_EQ(count_of(route_of(terrain, standard, {{50, 150}, {650, 150}}), Structure::kTunnel), 1);
}

TEST(Route, ASteepHillGivesSwitchbacksWithinTheLimits) {
  const Terrain terrain =
      terrain_of(square_frame(50, 70), [](double, double y) { return 0.16 * y; });
  const Route route = route_of(terrain, rural(), {{253, 32}, {247, 661}});
  expect_within_limits(route.alignment, 10, 20);
  EXPECT_GT(route.alignment.stations.back().chainage, 0.16 * 620 / 0.1);
  EXPECT_GT(bounds(route.alignment.pieces().front().line).width(), 100);
}

TEST(Route, FinishedLinesKeepTheLimitsAndOutOfBarriersOnRandomTerrains) {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    Terrain terrain = hills(60, seed, 110, 30);
    scatter_blocks(terrain, 0.03, seed);
    const Line points{*terrain.nearest_dry({100, 130}, 99), *terrain.nearest_dry({600, 1100}, 99),
                      *terrain.nearest_dry({1700, 1650}, 99)};
    const Route route = route_of(terrain, rural(seed % 2 == 0), points);
    expect_within_limits(route.alignment, 10, 20);
    double to_via = kInfinity;
    for (const Station& station : route.alignment.stations)
      to_via = std::min(to_via, distance(station.at, points[1]));
    EXPECT_LT(to_via, 40);
    for (const Road& piece : route.alignment.pieces())
      EXPECT_TRUE(stays_on_open_ground(terrain, piece.line));
  }
}

TEST(Route, AFailureNamesTheLimit) {
  const Line ends{{50, 50}, {350, 50}};
  const Terrain cliff =
      terrain_of(square_frame(40, 10), [](double x, double) { return x < 200 ? 0 : 80; });
  EXPECT_NE(plan_route(cliff, rural(), ends, {})
                .failure.find("grade limit of 10% leaves no way past 205"),
            std::string::npos);
  const Terrain wall =
      terrain_of(square_frame(40, 10), [](double x, double) { return x == 205 ? kNoData : 0; });
  EXPECT_NE(plan_route(wall, rural(true), ends, {}).failure.find("barrier"), std::string::npos);
  const Terrain hairpin = sketch({"000000", "#####0", "000000"}, 10);
  EXPECT_NE(plan_route(hairpin, rural(), {{5, 5}, {5, 25}}, {}).failure.find("radius"),
            std::string::npos);
}

TEST(Clothoid, CurvatureIsContinuousAndIsThatOfThePoints) {
  const Curve curve = fit_clothoids({{0, 0}, {200, 0}, {260, 180}, {500, 100}, {500, -200}},
                                    {.min_radius_m = 30, .spacing_m = 0.25});
  for (std::size_t i = 1; i + 1 < curve.stations.size(); ++i) {
    const Point before = curve.stations[i].at - curve.stations[i - 1].at;
    const Point after = curve.stations[i + 1].at - curve.stations[i].at;
    ASSERT_NEAR(norm(after), curve.stations[1].chainage, 1e-5);
    ASSERT_NEAR(cross(before, after) / std::pow(norm(after), 3), curve.stations[i].curvature, 1e-4);
    ASSERT_NEAR(curve.stations[i].curvature, curve.stations[i - 1].curvature, 5e-4);
  }
}

TEST(Engineer, ARoadOverAGorgeGetsABridgeAndKeepsItsEnds) {
  const Terrain terrain = terrain_of(
      square_frame(60, 9), [](double x, double) { return std::min(50.0, std::abs(x - 300)); });
  const auto pieces = engineer(terrain, rural(true), {{{{5, 45}, {595, 45}}}}, true);
  ASSERT_EQ(pieces.size(), 3);
  EXPECT_EQ(pieces[1].structure, Structure::kBridge);
  EXPECT_EQ(pieces[0].line.front(), (Point{5, 45}));
  EXPECT_EQ(pieces[2].line.back(), (Point{595, 45}));
}
}  // namespace

}  // namespace wend
