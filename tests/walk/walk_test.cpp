#include "walk/walk.hpp"

#include <gtest/gtest.h>

#include "reach/dem_error.hpp"
#include "reach/reach.hpp"
#include "support/terrains.hpp"
#include "walk/corridors.hpp"

namespace wend {

namespace {
TEST(DemError, HasItsSizeAndLengthWhereverThePartLies) {
  const Frame frame = square_frame(400, 400, 20);
  const Grid<float> errors = draw_error({3, 100}, frame, {}, 1);
  const auto covariance = [&](int cells) {
    double sum = 0;
    errors.for_each_cell([&](Cell c) { sum += errors[c] * errors.get(c + Cell{cells, 0}, 0); });
    return sum / (400.0 * (400 - cells));
  };
  EXPECT_NEAR(std::sqrt(covariance(0)), 3, 0.1);
  EXPECT_NEAR(covariance(5) / covariance(0), std::exp(-1), 0.04);
  const Grid<float> part = draw_error({3, 100}, square_frame(7, 5, 20), {131, 77}, 1);
  part.for_each_cell([&](Cell c) { EXPECT_EQ(part[c], (errors[c + Cell{131, 77}])); });
}

TEST(Walk, MapsFollowRealsFormulas) {
  const Terrain terrain = terrain_of(square_frame(7, 7), [](double x, double) { return x / 5; });
  Grid<float> paths = terrain.frame.grid(0.0F);
  paths[Cell{3, 3}] = 8;
  paths[Cell{4, 3}] = 4;
  const WalkMaps maps = walk_maps(terrain, paths, Neighbourhood::mask(1));
  const Cell middle{3, 3};
  const double smoothed = 0.25 / (4 + 4 / std::sqrt(2));
  EXPECT_FLOAT_EQ((maps.walkability[Cell{4, 3}]), 0.25);
  EXPECT_NEAR(maps.smoothed[middle], smoothed, 1e-6);
  EXPECT_FLOAT_EQ(maps.difficulty[middle], 6 * 4 / 8.0);
  EXPECT_NEAR(maps.habitability[middle], (1 - 3 / (4 * 4 / 5.0)) * (1 + smoothed), 1e-6);
}

TEST(Walk, FlowsOverATreeEqualItsPathsTracedOneByOne) {
  Terrain terrain = synthesise(square_frame(24, 300), {.noise = {1, 6, 120, 40}});
  scatter_blocks(terrain, 0.1, 1);
  const WalkOptions options{.travel = {.cost = "langmuir", .neighbours = "16"}, .origins = 1};
  const Grid<float> paths = walk(terrain, {}, options).paths;
  const Cell origin = paths.cell(
      std::ranges::max_element(paths, {}, [](float v) { return std::fmax(v, 0); }) - paths.begin());
  const Surface surface(travel_cost(terrain, options.travel), Neighbourhood::mask(2));
  const Reach reach(surface, std::vector<Path>{{origin}}, kUnreached, Search::Keep::kPaths);
  Grid<float> traced = terrain.frame.grid(0.0F);
  paths.for_each_cell([&](Cell end) {
    if (end != origin)
      for (const Cell c : fill_in(reach.path(end))) ++traced[c];
  });
  paths.for_each_cell([&](Cell c) { EXPECT_EQ(std::fmax(paths[c], 0), traced[c]); });
}

TEST(Walk, TripsBetweenTwoTownsAddUpToTheirPeopleInEveryCellOnTheWay) {
  const Terrain terrain = plain(30, 5);
  const Grid<float> paths =
      walk(terrain, std::vector{town_at(terrain, {2, 2}, 300), town_at(terrain, {27, 2}, 100)}, {})
          .paths;
  for (int x = 2; x <= 27; ++x) EXPECT_FLOAT_EQ((paths[Cell{x, 2}]), 400);
}

TEST(Walk, WearDrawsPathsTogether) {
  const Terrain terrain = hills(50, 2, 20);
  const auto trodden = [&](int rounds) {
    return std::ranges::count_if(
        walk(terrain, {}, {.travel = {}, .paths = 60, .rounds = rounds}).paths,
        [](float count) { return count > 0; });
  };
  EXPECT_LT(trodden(4), 0.85 * trodden(1));
}

TEST(Walk, TheBusiestCorridorFollowsTheValley) {
  const Terrain terrain =
      terrain_of(square_frame(90, 31), [](double, double y) { return 0.8 * std::abs(y - 155); });
  const Grid<float> paths =
      walk(terrain, {}, {.travel = {.cost = "difficulty"}, .paths = 300}).paths;
  const Box box = bounds(busiest_corridors(terrain, paths, 0.03).lines());
  EXPECT_GT(box.width(), 200);
  EXPECT_NEAR(box.centre().y, 155, 10);
  EXPECT_LT(box.height(), 30);
}
}  // namespace

}  // namespace wend
