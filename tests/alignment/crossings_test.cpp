#include <gtest/gtest.h>

#include "design/along.hpp"
#include "support/terrains.hpp"

namespace wend {
namespace {

TEST(Crossings, ANarrowRiverIsBridgedOnlyWhereTheRoadChangesBanks) {
  Terrain terrain = plain(20, 60);
  terrain.river = tabulate(terrain.frame, [](Cell c) { return c.x == 10 ? 1.0F : 0; });
  terrain.water_depth =
      tabulate(terrain.frame, [](Cell c) { return c.x == 10 ? kShoreDepthM : 0; });
  const auto bridged = [&](double last_x) {
    const Line road{{55, 50}, {101, 100}, {104, 300}, {101, 500}, {last_x, 550}};
    const RoadSite site(terrain);
    return quantities_along(Costing(site, RoadStandard::preset("rural")), road)[Item::kBridge];
  };
  EXPECT_EQ(bridged(55), 0);
  EXPECT_NEAR(bridged(155), 20, 5);
  terrain.river = {};  // The water now fills its cells.
  EXPECT_GT(bridged(55), 400);
}

}  // namespace
}  // namespace wend
