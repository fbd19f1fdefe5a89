#include "villages/villages.hpp"

#include <gtest/gtest.h>

#include "geometry/geos.hpp"
#include "support/terrains.hpp"

namespace wend {

namespace {
Site site_at(const Terrain& terrain, Point seed, int cells) {
  return find_sites(terrain, buildable_cells(terrain, 20),
                    {.count = 0, .cells = cells, .seeds = {seed}})
      .at(0);
}

TEST(Villages, OnAPlainPIsTheSumOverTheNearestCells) {
  EXPECT_NEAR(site_at(plain(40, 40), {205, 205}, 9).compactness, 10 * (4 + 4 * std::sqrt(2)), 1e-9);
}

TEST(Villages, ASiteSpansNeitherAGapNorACliff) {
  Terrain stream = plain(60, 60);
  stream.water_depth = tabulate(stream.frame, [](Cell c) { return c.x == 30 ? 1.0F : 0; });
  const Terrain cliff =
      terrain_of(square_frame(60, 60), [](double x, double) { return x < 300 ? 0 : 40; });
  for (const Terrain& terrain : {stream, cliff}) {
    const Site site = site_at(terrain, {275, 305}, 300);
    EXPECT_EQ(site.cells.size(), 300);
    for (const Cell c : site.cells) EXPECT_LT(c.x, 30);
    EXPECT_GT(site.compactness, site_at(plain(60, 60), {275, 305}, 300).compactness);
  }
}

TEST(Villages, HabitabilityOverridesCompactness) {
  const Terrain terrain = plain(80, 80);
  const Grid<float> liking = tabulate(terrain.frame, [](Cell c) {
    return static_cast<float>(200 - std::hypot(c.x - 60, c.y - 20));
  });
  const Cell seed = find_sites(terrain, buildable_cells(terrain, 20),
                               {.count = 1, .cells = 50, .habitability = liking})
                        .at(0)
                        .seed;
  EXPECT_LT(std::hypot(seed.x - 60, seed.y - 20), 5);
}

TEST(Villages, BuildingsAreTrueToSizeApartAndFaceTheirRoad) {
  for (const double cell_size : {10.0, 90.0}) {
    const Terrain terrain = hills(100, 2, 6 * cell_size, cell_size);
    const Villages villages =
        found_villages(terrain, {.sites = {.count = 4},
                                 .buildings = 15,
                                 .types = {BuildingType::rectangle("hut", 10, 6, 5, 1)}});
    ASSERT_EQ(villages.roads.size(), 3);
    Components parts(villages.network.graph());
    for (const Road& road : villages.network.roads) EXPECT_EQ(parts.of(road.from), parts.of(0));
    for (std::size_t v = 0; v < villages.sites.size(); ++v) {
      const auto& buildings = villages.buildings[v];
      ASSERT_EQ(buildings.size(), 15);
      for (const Building& building : buildings) {
        EXPECT_NEAR(length(building.outline), 32, 1e-6);
        EXPECT_NEAR(dot(building.outline[1] - building.outline[0], building.road - building.door),
                    0, 1e-6);
        EXPECT_NEAR(length(clip({building.outline}, villages.outlines[v])), 32, 1e-6);
        EXPECT_LT(length(clip(villages.network.lines(), {{building.outline}})), 1e-6);
        for (const Building& other : buildings)
          for (const Point corner : other.outline)
            EXPECT_TRUE(&other == &building ||
                        !SegmentIndex({building.outline}, 5).nearest(corner, 4.999));
      }
    }
  }
}

TEST(Villages, ALargerBetaGivesALongerFlatterRoad) {
  const Terrain terrain = hills(120, 5, 130);
  const auto road = [&](double beta) {
    return found_villages(terrain, {.sites = {.count = 0,
                                              .max_slope_percent = 500,
                                              .cells = 1,
                                              .seeds = {{105, 105}, {1105, 1005}}},
                                    .beta = beta,
                                    .buildings = 0})
        .roads.at(0);
  };
  EXPECT_NEAR(road(0).length_m, 100 + 900 * std::sqrt(2), 1e-3);
  EXPECT_GT(road(30).length_m, road(0).length_m);
  EXPECT_LT(road(30).slope_spread_deg, road(0).slope_spread_deg);
}
}  // namespace

}  // namespace wend
