#include "alignment/over_water.hpp"

#include <gtest/gtest.h>

#include "support/terrains.hpp"

namespace wend {
namespace {

TEST(OverWater, ANarrowRiverIsBridgedOnlyWhereTheRoadChangesBanks) {
  Terrain terrain = plain(20, 60);
  terrain.river = tabulate(terrain.frame, [](Cell c) { return c.x == 10 ? 1.0F : 0; });
  terrain.water_depth =
      tabulate(terrain.frame, [](Cell c) { return c.x == 10 ? kShoreDepthM : 0; });
  const auto bridged = [&](double last_x) {
    const Line road{{55, 50}, {102, 100}, {108, 300}, {102, 500}, {last_x, 550}};
    return std::ranges::count(over_water(terrain, resample(road, 2), 1.5), true);
  };
  EXPECT_EQ(bridged(55), 0);
  EXPECT_EQ(bridged(155), 1);
  terrain.river = {};  // The water now fills its cells.
  EXPECT_GT(bridged(55), 200);
}

}  // namespace
}  // namespace wend
