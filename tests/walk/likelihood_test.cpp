#include <gtest/gtest.h>

#include "likelihood/model.hpp"
#include "likelihood/weights.hpp"
#include "support/network_sketch.hpp"
#include "support/terrains.hpp"
#include "walk/trips.hpp"
#include "walk/walk.hpp"

namespace wend {

namespace {
/// The mean of some values over the cells that are wanted.
template <class Wanted>
double mean_where(const Grid<float>& values, Wanted wanted) {
  double sum = 0;
  double count = 0;
  values.for_each_cell([&](Cell c) {
    sum += wanted(c) ? values[c] : 0;
    count += wanted(c) ? 1 : 0;
  });
  return sum / count;
}

TEST(Likelihood, IsAProbabilityThatIsZeroOnlyOnWater) {
  for (const double cell_m : {10.0, 90.0, 750.0}) {
    Terrain terrain = hills(90, 3, 4 * cell_m, cell_m);
    terrain.water_depth = tabulate(terrain.frame, [](Cell c) { return c.x < 7 ? 9.0F : 0.0F; });
    terrain.elevation[Cell{50, 50}] = kNoData;
    const Grid<float> likelihood = way_likelihood(terrain, {});
    likelihood.for_each_cell([&](Cell c) {
      ASSERT_EQ(std::isnan(likelihood[c]), !terrain.open(c));
      ASSERT_EQ(likelihood[c] == 0, c.x < 7);
      ASSERT_FALSE(likelihood[c] > 1);
    });
  }
}

TEST(Likelihood, IsTheSameInAFrameOfAnySize) {
  for (const double cell_m : {30.0, 100.0}) {
    const Terrain alone = hills(100, 5, 400, cell_m);
    const std::vector towns{town_at(alone, {20, 30}), town_at(alone, {80, 60})};
    const Cell corner{1201, 907};
    const Frame frame = alone.frame.part(Cell{} - corner, {1400, 1500});
    const Terrain framed{
        frame, tabulate(frame, [&](Cell c) { return alone.elevation.get(c - corner, kNoData); })};
    const Grid<float> right = way_likelihood(alone, towns);
    const Grid<float> found = way_likelihood(framed, towns);
    right.for_each_cell([&](Cell c) { ASSERT_NEAR(found[c + corner], right[c], 1e-4) << cell_m; });
  }
}

TEST(Likelihood, PrefersAValleyFloorToItsWalls) {
  const Terrain terrain = terrain_of(square_frame(80, 60, 90), [](double x, double y) {
    return 500 + x / 100 + 0.9 * std::max(0.0, std::abs(y - 2700) - 200);
  });
  const Grid<float> likelihood = way_likelihood(terrain, {});
  EXPECT_GT(mean_where(likelihood, [](Cell c) { return c.y == 29 || c.y == 30; }),
            2 * mean_where(likelihood, [](Cell c) { return c.y == 15 || c.y == 45; }));
}

TEST(Likelihood, RisesBetweenTownsAndAlongHouses) {
  Terrain terrain = plain(80, 60, 90);
  const std::vector towns{town_at(terrain, {10, 15}), town_at(terrain, {70, 15})};
  const auto along = [&](int row) {
    return mean_where(way_likelihood(terrain, towns),
                      [&](Cell c) { return c.y == row && c.x > 30 && c.x < 50; });
  };
  const double bare = along(44);
  EXPECT_GT(along(15), 1.3 * bare);
  terrain.settlement = tabulate(terrain.frame, [](Cell c) { return c.y == 44 ? 3.0F : 0.0F; });
  EXPECT_GT(along(44), 1.3 * bare);
}

TEST(Footpaths, GoRoundACliffThatRealsPathsContourAcross) {
  // A cone of 45 degrees in a plain. The two towns are halfway up, on opposite sides.
  const Terrain terrain = terrain_of(square_frame(81, 81, 30), [](double x, double y) {
    return std::max(0.0, 600 - std::hypot(x - 1215, y - 1215));
  });
  const std::vector towns{town_at(terrain, {23, 40}), town_at(terrain, {57, 40})};
  const auto share_on_the_cone = [&](const std::string& cost) {
    const Grid<float> paths = walk(terrain, towns, {.travel = {.cost = cost}}).paths;
    const auto on_cone = [&](Cell c) { return terrain.elevation[c] > 20; };
    double on = 0;
    double all = 0;
    paths.for_each_cell([&](Cell c) {
      on += on_cone(c) ? paths[c] : 0;
      all += paths[c];
    });
    return on / all;
  };
  EXPECT_GT(share_on_the_cone("weighted-height"), 0.9);
  EXPECT_LT(share_on_the_cone("footpath"), 0.3);
}

TEST(Footpaths, ASampleOfTownsGivesTheTrafficOfAll) {
  const Terrain terrain = hills(70, 5, 400, 90);
  Random random(4);
  std::vector<Town> towns;
  towns.reserve(300);
  for (int i = 0; i < 300; ++i)
    towns.push_back(
        town_at(terrain, {random.below(70), random.below(70)}, std::exp(random.uniform(3, 8))));
  const auto traffic = [&](int sample) {
    return blur(walk(terrain, towns, {.travel = {.cost = "footpath"}, .sample = sample}).paths, 1);
  };
  const Grid<float> all = traffic(0);
  const Grid<float> some = traffic(60);
  double error = 0;
  double total = 0;
  for (std::size_t i = 0; i < all.size(); ++i) {
    error += std::abs(all[i] - some[i]);
    total += all[i];
  }
  EXPECT_GT(error, 0);
  EXPECT_LT(error, 0.15 * total);
}

TEST(Likelihood, WeightsWereFittedToTodaysNetwork) {
  const std::vector<float> today = network_sketch();
  ASSERT_EQ(today.size(), kFittedNetwork.size());
  double drift = 0;
  double whole = 0;
  for (std::size_t i = 0; i < today.size(); ++i) {
    drift += std::abs(today[i] - kFittedNetwork.at(i));
    whole += kFittedNetwork.at(i);
  }
  EXPECT_LT(drift / whole, 0.01)
      << "The network's roads have moved, so the likelihood's weights are stale. Run "
         "scripts/fit-likelihood, and put what it prints in weights.hpp.";
}

}  // namespace
}  // namespace wend
