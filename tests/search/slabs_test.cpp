#include "search/slabs.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "search/search.hpp"
#include "support/terrains.hpp"
#include "support/tiles.hpp"

namespace wend {
namespace {

constexpr int kPuzzleSide = 241;
constexpr double kPuzzleRoom = 250e3;  // About a third of what a search of one takes.

Grid<float> level_ground(float height) {
  return square_frame(kPuzzleSide, kPuzzleSide).grid(height);
}

/// Has exactly one way between any two of its rooms.
Grid<float> maze(Random& random) {
  constexpr int kPitch = 8;
  Grid<float> heights = level_ground(kNoData);
  const auto clear = [&](Cell room) { for_each_offset(2, [&](Cell o) { heights[room + o] = 0; }); };
  for (std::vector<Cell> way{{4, 4}}; !way.empty();) {
    const Cell here = way.back();
    clear(here);
    std::vector<Cell> steps;
    for (const Cell step : {Cell{kPitch, 0}, {-kPitch, 0}, {0, kPitch}, {0, -kPitch}})
      if (std::isnan(heights.get(here + step, 0))) steps.push_back(step);
    if (steps.empty()) {
      way.pop_back();
      continue;
    }
    const Cell step = steps[random.below(static_cast<int>(steps.size()))];
    clear(here + Cell{step.x / 2, step.y / 2});
    way.push_back(here + step);
  }
  return heights;
}

/// Its one way crosses every slab on each turn.
Grid<float> spiral() {
  Grid<float> heights = level_ground(0);
  heights.for_each_cell([&](Cell c) {
    const Point out{c.x - kPuzzleSide / 2.0, c.y - kPuzzleSide / 2.0};
    const double turns = std::hypot(out.x, out.y) / 12 + std::atan2(out.y, out.x) / (2 * M_PI);
    if (turns - std::floor(turns) < 0.2 && std::hypot(out.x, out.y) > 6) heights[c] = kNoData;
  });
  return heights;
}

/// By its seed: hills, a maze, a spiral, a plain full of ties, and ground with free patches.
struct Puzzle {
  explicit Puzzle(std::uint64_t seed) {
    Random random(seed);
    const std::uint64_t kind = seed % 5;
    field.height = kind == 0   ? hills(kPuzzleSide, seed).elevation
                   : kind == 1 ? maze(random)
                   : kind == 2 ? spiral()
                               : level_ground(0);
    if (kind == 4) {
      field.friction = hills(kPuzzleSide, seed).elevation;
      const float free_below = field.friction[Cell{100, 100}];
      for (float& friction : field.friction) friction = friction < free_below ? 0 : 1;
    }
    if (kind == 0) field.model = ToblerCost{};
    neighbours = std::array{"8", "16", "32"}.at(seed % 3);
    while (sources.size() < 1 + seed % 4)
      if (const Cell c{random.below(kPuzzleSide), random.below(kPuzzleSide)};
          !std::isnan(field.height[c]))
        sources.push_back(c);
  }

  /// Each cell's cost and last step, up to a limit, after `run(search)`.
  template <class Run>
  std::vector<std::pair<float, int>> solved(Search::Keep keep, float limit, Run run) const {
    const Surface surface(field, Neighbourhood::named(neighbours));
    Search search(surface, keep);
    for (const Cell source : sources) search.add_source(source);
    run(search);
    std::vector<std::pair<float, int>> cells;
    field.height.for_each_cell([&](Cell c) {
      const bool counts = search.reached(c) && search.cost(c) <= limit;
      cells.emplace_back(counts ? search.cost(c) : -1, counts && keep == Search::Keep::kPaths
                                                           ? search.arrivals()[surface.index(c)]
                                                           : -1);
    });
    return cells;
  }

  /// By one queue, in memory.
  auto solved(Search::Keep keep, float limit) const {
    return solved(keep, limit, [&](Search& search) { search.run(limit); });
  }

  CostField field{FlatCost{}, 10};
  std::string neighbours;
  Path sources;
};

TEST(Slabs, GiveTheCostsAndPathsOfASearchInMemoryToTheLastBit) {
  for (std::uint64_t seed = 0; seed < 15; ++seed)
    for (const Search::Keep keep : {Search::Keep::kCostsOnly, Search::Keep::kPaths}) {
      const Puzzle puzzle(seed);
      const float limit = seed < 10 ? kUnreached : 1200;
      const auto in_slabs = in_tiles(kPuzzleRoom, [&] {
        return puzzle.solved(keep, limit, [&](Search& search) {
          EXPECT_TRUE(Slabs::are_needed(8.0 * kPuzzleSide * kPuzzleSide));
          seed % 2 == 0 ? search.flood(limit) : search.run(limit);
        });
      });
      EXPECT_TRUE(in_slabs == puzzle.solved(keep, limit)) << seed;
    }
}

TEST(Slabs, PathsThatTieAreTheSameInAnyOrderOfWorkOnEveryInstructionSet) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets())
    for (const std::uint64_t seed : {3, 4, 8, 13}) {
      const Puzzle puzzle(seed);
      const auto right = puzzle.solved(Search::Keep::kPaths, kUnreached);
      hwy::SetSupportedTargetsForTest(target);
      const auto flooded =
          puzzle.solved(Search::Keep::kPaths, kUnreached, [](Search& search) { search.flood(); });
      hwy::SetSupportedTargetsForTest(0);
      EXPECT_TRUE(flooded == right) << hwy::TargetName(target) << " " << seed;
    }
}

TEST(Slabs, ATeamFindsWhatOneProcessDoes) {
  for (std::uint64_t seed = 0; seed < 15; ++seed) {
    const Puzzle puzzle(seed);
    const auto keep = seed % 4 == 0 ? Search::Keep::kCostsOnly : Search::Keep::kPaths;
    const float limit = seed < 10 ? kUnreached : 1200;
    const auto right = puzzle.solved(keep, limit);
    as_team(2 + seed % 2, [&](const Team& team) {
      const auto shared =
          puzzle.solved(keep, limit, [&](Search& search) { search.flood(limit, team); });
      EXPECT_TRUE(team.rank > 0 || shared == right) << seed;
    });
  }
}

}  // namespace
}  // namespace wend
