#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "access/ground.hpp"
#include "access/plan.hpp"
#include "support/plain_search.hpp"
#include "support/terrains.hpp"

namespace wend {
namespace {

/// The rules in double precision, with the rider's cubic solved by halving.
double published_kmh(Speed speed, double slope) {
  const double walk = std::exp(0.175 - 3.5 * std::abs(slope + 0.05));
  if (speed.mode != Mode::kBicycling) return speed.kmh * (speed.mode == Mode::kWalking ? walk : 1);
  const auto power = [](double u, double s) { return 0.2502 * u * u * u + 931 * (s + 0.012) * u; };
  const double level = speed.kmh / 3.6;
  double low = 0;
  double high = 1.2 * level;
  for (int i = 0; i < 60; ++i)
    (power((low + high) / 2, slope) < power(level, 0) ? low : high) = (low + high) / 2;
  return std::max(3.6 * low, 3.2 * walk);
}

TEST(Access, EqualsDijkstraForEveryModeAndVectorTarget) {
  const std::array<Speed, 6> classes{{{4, Mode::kWalking},
                                      {12, Mode::kBicycling},
                                      {60, Mode::kMotorized},
                                      {25, Mode::kBicycling},
                                      {1.5, Mode::kWalking},
                                      {0}}};
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    Random random(seed);
    const Terrain terrain = hills(14, seed, 10.0 * static_cast<double>(1 + seed % 5));
    const Frame& frame = terrain.frame;
    Grid<Speed> speeds = frame.grid(classes[seed % 3]);
    for (Speed& speed : speeds) speed = seed < 6 ? speed : classes.at(random.below(classes.size()));
    const Cell source{7, 7};
    speeds[source] = classes[seed % 3];
    Neighbourhood neighbourhood = Neighbourhood::mask(1 + static_cast<int>(seed % 2));
    neighbourhood.open_corners = seed % 4 < 2;
    const auto minutes = [&](Cell to, Cell from) {
      const Cell step = to - from;
      Path cells{from, to};
      if (squared(step) == 5)
        cells.insert(cells.end(),
                     {from + Cell{step.x / 2, step.y / 2}, to - Cell{step.x / 2, step.y / 2}});
      if (squared(step) == 2 && !neighbourhood.open_corners &&
          speeds[Cell{from.x, to.y}].kmh + speeds[Cell{to.x, from.y}].kmh == 0)
        return kInfinity;
      const double length_m = 10 * std::sqrt(squared(step));
      double sum = 0;
      for (const Cell c : cells)
        sum += 0.06 / published_kmh(speeds[c],
                                    (terrain.elevation[to] - terrain.elevation[from]) / length_m);
      return length_m * sum / static_cast<double>(cells.size());
    };
    const auto expected = plain_search(frame, neighbourhood.offsets, source, minutes, {-1, -1},
                                       [](Cell) { return 0; });
    const Surface surface(cost_of({frame, terrain.elevation,
                                   tabulate(frame, [&](Cell c) { return pace_of(speeds[c]); })}),
                          neighbourhood, Direction::kTowards);
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      hwy::SetSupportedTargetsForTest(target);
      Search search(surface);
      search.add_source(source);
      search.flood();
      hwy::SetSupportedTargetsForTest(0);
      expected.for_each_cell([&](Cell c) {
        ASSERT_EQ(search.reached(c), expected[c] < kInfinity) << seed;
        if (!search.reached(c)) return;
        ASSERT_NEAR(search.cost(c), expected[c], 3e-5 * expected[c]) << seed;
      });
    }
  }
}

TEST(Access, EachLinksGainIsThatOfAWholeSearchWithIt) {
  Terrain terrain = hills(60, 3, 80, 50);
  scatter_blocks(terrain, 0.2, 3);
  const Frame frame = terrain.frame;
  terrain.elevation[Cell{5, 5}] = 40;
  const Ground ground = ground_of(std::move(terrain), frame.grid(pace_of({4})), 0);
  const auto searched = [](const Surface& surface) {
    Search search(surface);
    search.add_source({5, 5});
    search.run();
    return search;
  };
  Random random(3);
  std::vector<PlannedRoad> links(6);
  for (PlannedRoad& link : links)
    link.ways = {
        {frame.line({{random.below(60), random.below(60)}, {random.below(60), random.below(60)}}),
         {40, Mode::kMotorized}}};
  Surface surface(cost_of(ground), Neighbourhood::mask(2), Direction::kTowards);
  const Search today = searched(surface);
  const std::vector<Gain> gains =
      Planner(ground, links).gains(surface, today, {frame.grid(1.0F)}, 30);
  for (std::size_t i = 0; i < links.size(); ++i) {
    Ground built = ground;
    lay(built, links[i].ways);
    const Surface other(cost_of(built), Neighbourhood::mask(2), Direction::kTowards);
    const Search after = searched(other);
    double saved = 0;
    ground.paces.for_each_cell([&](Cell c) {
      if (after.reached(c))
        saved += (today.reached(c) ? today.cost(c) : kUnreachedMinutes) - after.cost(c);
    });
    EXPECT_GT(saved, 0);
    EXPECT_NEAR(gains[i].person_minutes, saved, 1e-4 * saved);
  }
}

}  // namespace
}  // namespace wend
