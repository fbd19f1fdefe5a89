#include "search/search.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <hwy/targets.h>
#include <rapidcheck.h>

#include <numbers>

#include "core/parallel.hpp"
#include "cost/martek.hpp"
#include "cost/slope_table.hpp"
#include "cost/travel.hpp"
#include "grid/filters.hpp"
#include "search/landmarks.hpp"
#include "support/plain_search.hpp"
#include "support/terrains.hpp"

namespace wend {

namespace {
const SlopeCost kHerzog = table_of_function(herzog_cost);
const SlopeCost kOwnRows = table_of_rows({{-250, 30}, {-7.5, 1}, {12, 4}, {300, 90}});

/// The papers' formulas, in double precision.
double published_cost(const CostModel& model, double l, double h, double from_trait,
                      double to_trait) {
  const double mean = (from_trait + to_trait) / 2;
  if (const auto* m = std::get_if<WeightedHeightCost>(&model)) return std::hypot(l, m->k * h);
  if (const auto* m = std::get_if<SlopeCost>(&model)) {
    const double s = h / l;
    if (m->table == kHerzog.table)
      return l * (1337.8 * std::pow(s, 6) + 278.19 * std::pow(s, 5) - 517.39 * std::pow(s, 4) -
                  78.199 * std::pow(s, 3) + 93.419 * s * s + 19.825 * s + 1.64);
    if (m->table == kOwnRows.table)
      return s < -2.5 || s > 3 ? kInfinity
             : s < -0.075      ? l * std::lerp(30, 1, (s + 2.5) / 2.425)
             : s < 0.12        ? l * std::lerp(1, 4, (s + 0.075) / 0.195)
                               : l * std::lerp(4, 90, (s - 0.12) / 2.88);
    return (1 + std::abs(std::atan(s))) * l;
  }
  if (std::holds_alternative<DifficultyCost>(model)) return (1 + mean) * std::hypot(l, h);
  if (std::holds_alternative<ToblerCost>(model))
    return std::hypot(l, h) / (6 * std::exp(-3.5 * std::abs(h / l + 0.05)) / 3.6);
  if (std::holds_alternative<LangmuirCost>(model))
    return 0.72 * l + std::abs(h) * (h > 0 ? 6 : (h / l < -0.2125 ? 1.9998 : -1.9998));
  if (const auto* m = std::get_if<MizdalCost>(&model)) return l + l * from_trait * m->beta;
  if (const auto* m = std::get_if<RoadCost>(&model))
    return l * (1 + std::pow(h / l / m->doubling_slope, 2));
  if (const auto* m = std::get_if<MartekCost>(&model))
    return std::abs(h) >= m->max_rise_m
               ? kInfinity
               : std::max(0.1 * m->per_metre * l,
                          m->per_metre * l + m->slope_weight * std::abs(h) / m->max_rise_m + mean);
  return l;
}

/// Walks a step in tiny parts, on which every cell boundary of every offset falls.
class SampledSteps {
 public:
  explicit SampledSteps(const CostField& field) : field_(field) {}

  double operator()(Cell a, Cell b) {
    auto& cells = shares_[b - a];
    constexpr int kParts = 840;
    for (int i = cells.empty() ? 0 : kParts; i < kParts; ++i) {
      const Cell c{static_cast<int>(std::lround((b.x - a.x) * (i + 0.5) / kParts)),
                   static_cast<int>(std::lround((b.y - a.y) * (i + 0.5) / kParts))};
      if (cells.empty() || cells.back().first != c) cells.emplace_back(c, 0);
      cells.back().second += 1.0 / kParts;
    }
    const auto blocked = [&](Cell c) { return std::isnan(field_.height[a + c]); };
    double friction = 0;
    Cell last;
    for (const auto& [c, share] : cells) {
      if (blocked(c) || (blocked({c.x, last.y}) && blocked({last.x, c.y}))) return kInfinity;
      friction += share * field_.friction.get(a + c, 1);
      last = c;
    }
    return friction * published_cost(field_.model, 10 * std::hypot(b.x - a.x, b.y - a.y),
                                     field_.height[b] - field_.height[a], field_.trait.get(a, 0),
                                     field_.trait.get(b, 0));
  }

 private:
  const CostField& field_;
  std::map<Cell, std::vector<std::pair<Cell, double>>> shares_;
};

const std::vector<std::string> kNeighbourhoods{"8", "16", "32", "48", "80", "96", "disc"};
const std::vector<CostModel> kModels{FlatCost{},       WeightedHeightCost{},   SlopeCost{},
                                     DifficultyCost{}, ToblerCost{},           LangmuirCost{},
                                     MizdalCost{},     MartekCost{0.1F, 2, 9}, RoadCost{},
                                     kOwnRows};

void expect_equal_to_dijkstra(const CostModel& model, const Neighbourhood& neighbourhood,
                              Random random) {
  Terrain terrain = hills(4 + random.below(12), random.next(), 60);
  scatter_blocks(terrain, 0.15 * random.below(3), random.next());
  const Frame& frame = terrain.frame;
  const Cell source{random.below(frame.width), random.below(frame.height)};
  terrain.elevation[source] = 30;
  CostField field{model, 10, terrain.elevation, frame.grid(0.0F)};
  for (float& trait : field.trait)
    trait =
        static_cast<float>(random.uniform(std::holds_alternative<MartekCost>(model) ? -2 : 0, 1));
  if (random.below(2) == 0) field.friction = frame.grid(0.0F);
  for (float& friction : field.friction)
    friction = random.below(8) == 0 && model.index() == 0
                   ? 0
                   : static_cast<float>(std::exp(random.uniform(-3, 6)));
  const bool towards = random.below(2) == 0;
  SampledSteps step(field);
  const auto travel = [&](Cell a, Cell b) { return towards ? step(b, a) : step(a, b); };
  const auto expected =
      plain_search(frame, neighbourhood.offsets, source, travel, {-1, -1}, [](Cell) { return 0; });
  const Surface surface(field, neighbourhood, towards ? Direction::kTowards : Direction::kAway);
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    Search search(surface);
    search.add_source(source);
    search.run();
    hwy::SetSupportedTargetsForTest(0);
    expected.for_each_cell([&](Cell c) {
      RC_ASSERT(search.reached(c) == (expected[c] < kInfinity));
      if (!search.reached(c)) return;
      const Path path = search.path_to(c);
      double along = 0;
      for (std::size_t i = 1; i < path.size(); ++i) along += travel(path[i - 1], path[i]);
      RC_ASSERT(std::abs(search.cost(c) - expected[c]) <= 2e-5 * expected[c]);
      RC_ASSERT(std::abs(along - expected[c]) <= 2e-5 * expected[c]);
    });
  }
}

TEST(Search, ATableOfAFunctionIsTrueToItAndRisesBeyondItsFit) {
  for (int i = 0; i < 216; ++i) {
    const double rise = -39.9 + 0.37 * i;
    const double expected = published_cost(kHerzog, 10, rise, 0, 0);
    EXPECT_NEAR(single_step_cost(kHerzog, 10, static_cast<float>(rise), 0), expected,
                1e-4 * expected);
  }
  for (const SlopeCost& cost : {kHerzog, table_of_function(llobera_cost)})
    for (const float side : {-1.0F, 1.0F})
      for (int percent = 45; percent < 2000; percent += 15) {
        const auto rise = static_cast<float>(percent);
        EXPECT_GT(single_step_cost(cost, 100, side * (rise + 15), 0),
                  single_step_cost(cost, 100, side * rise, 0));
      }
}

TEST(Search, EqualsDijkstraForEveryModelNeighbourhoodAndVectorTarget) {
  rc::detail::TestParams params = rc::detail::configuration().testParams;
  params.maxSuccess = 5;
  const auto result = rc::detail::checkTestable(
      [] {
        Random random(
            *rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<std::uint64_t>())));
        for (const CostModel& model : kModels)
          for (const std::string& name : kNeighbourhoods)
            expect_equal_to_dijkstra(model, Neighbourhood::named(name), Random(random.next()));
      },
      rc::detail::TestMetadata{}, params);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

/// Tall enough for several bands, with walls that make the best ways cross them back and forth.
CostField winding_field(std::uint64_t seed) {
  Random random(seed);
  const Frame frame = square_frame(24, 700);
  Terrain terrain = synthesise(frame, {.noise = {seed, 4, 300, 60}});
  scatter_blocks(terrain, 0.05, seed);
  for (int y = 30; y < frame.height; ++y) {
    terrain.elevation[Cell{8, y}] = kNoData;
    terrain.elevation[Cell{16, y - 30}] = kNoData;
  }
  terrain.elevation[Cell{3, 400}] = 30;
  CostField field{LangmuirCost{}, 10, terrain.elevation, {}, frame.grid(0.0F)};
  for (float& friction : field.friction)
    friction = random.below(20) == 0 ? 0 : static_cast<float>(std::exp(random.uniform(-3, 4)));
  return field;
}

Search flooded(const Surface& surface, Cell source, int threads, float limit = kUnreached) {
  limit_threads(threads);
  Search search(surface);
  search.add_source(source);
  search.flood(limit);
  limit_threads(0);
  return search;
}

TEST(Search, FloodEqualsDijkstraAtAnyThreadCountAndWithinALimit) {
  const Cell source{3, 400};
  for (const std::string name : {"8", "16", "48"}) {
    const CostField field = winding_field(std::stoi(name));
    const Surface surface(field, Neighbourhood::named(name));
    const auto expected =
        plain_search(square_frame(24, 700), Neighbourhood::named(name).offsets, source,
                     SampledSteps(field), {-1, -1}, [](Cell) { return 0; });
    const Search one = flooded(surface, source, 1);
    const Search many = flooded(surface, source, 0);
    EXPECT_TRUE(std::ranges::equal(one.arrivals(), many.arrivals()));
    const float limit = many.cost(many.reached({12, 300}) ? Cell{12, 300} : Cell{13, 300});
    ASSERT_LT(limit, kUnreached);
    const Search limited = flooded(surface, source, 0, limit);
    expected.for_each_cell([&](Cell c) {
      ASSERT_EQ(many.reached(c), expected[c] < kInfinity);
      if (!many.reached(c)) return;
      ASSERT_NEAR(many.cost(c), expected[c], 1e-4 * expected[c]);
      ASSERT_TRUE(many.cost(c) > limit || limited.cost(c) == many.cost(c));
    });
    EXPECT_FALSE(limited.reached({20, 10}) || limited.reached({21, 10}));
  }
}

/// Of any size from a little under one tile to several, with walls, and free and costly cells.
CostField patchy_field(const CostModel& model, Random& random) {
  Terrain terrain = hills(170, random.next(), 60);
  scatter_blocks(terrain, 0.17 * random.below(3), random.next());
  const Frame frame = square_frame(28 + random.below(70), 1 + random.below(170));
  CostField field{model, 10, tabulate(frame, [&](Cell c) { return terrain.elevation[c]; }),
                  frame.grid(0.0F)};
  for (float& trait : field.trait) trait = static_cast<float>(random.uniform(0, 1));
  if (random.below(2) == 0) field.friction = frame.grid(0.0F);
  const double spread = random.below(3) == 0 ? 4 : 1;  // Many steps are then lost in rounding.
  for (float& friction : field.friction)
    friction = random.below(9) == 0 && model.index() == 0
                   ? 0
                   : static_cast<float>(std::exp(spread * random.uniform(-3, 4)));
  return field;
}

void expect_sweep_equals_dijkstra(const Surface& surface, Random random) {
  Search ordered(surface);
  Search swept(surface, Search::Keep::kCostsOnly);
  Search traced(surface);
  for (const bool limited : {false, true}) {
    for (int sources = 1 + random.below(3); sources > 0; --sources) {
      const Cell source{random.below(surface.width()), random.below(surface.height())};
      const auto start = static_cast<float>(random.below(50));
      for (Search* search : {&ordered, &swept, &traced}) search->add_source(source, start);
    }
    const float limit = limited ? 40 * surface.cheap_step() : kUnreached;
    ordered.run();
    swept.flood(limit);
    traced.flood(limit);
    for (std::size_t i = 0; i < surface.size(); ++i) {
      const float cost = ordered.costs()[i];
      ASSERT_TRUE(cost <= limit ? swept.costs()[i] == cost : !(swept.costs()[i] <= limit)) << i;
      ASSERT_TRUE(!(cost <= std::min(limit, 1e38F)) ||
                  traced.arrivals()[i] == ordered.arrivals()[i])
          << i;
    }
    for (Search* search : {&ordered, &swept, &traced}) search->reset();
  }
}

TEST(Search, SweptCostsAndPathsEqualDijkstrasToTheLastBitOnEveryInstructionSet) {
  Random random(7);
  const std::vector<Neighbourhood> neighbourhoods{Neighbourhood::mask(1), Neighbourhood::mask(2),
                                                  Neighbourhood::disc(1), Neighbourhood::disc(2)};
  for (const CostModel& model : kModels)
    for (std::size_t i = 0; i < 2 * neighbourhoods.size(); ++i) {
      Neighbourhood steps = neighbourhoods[i / 2];
      steps.open_corners = random.below(3) == 0;
      const Surface surface(patchy_field(model, random), steps,
                            i % 2 == 0 ? Direction::kTowards : Direction::kAway);
      for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        SCOPED_TRACE(
            fmt::format("model {}, case {}, {}", model.index(), i, hwy::TargetName(target)));
        hwy::SetSupportedTargetsForTest(target);
        expect_sweep_equals_dijkstra(surface, random);
        hwy::SetSupportedTargetsForTest(0);
      }
    }
}

TEST(Search, FrictionOverTwelvePowersOfTenExpandsEachCellOnlyAFewTimes) {
  const Frame frame = square_frame(300, 300);
  for (const int patch : {1, 20}) {
    const auto friction = [&](Cell c) {
      return static_cast<float>(std::pow(10, Random(1, c.x / patch, c.y / patch).uniform(-6, 6)));
    };
    const Surface surface({FlatCost{}, 1, frame.grid(0.0F), {}, tabulate(frame, friction)},
                          Neighbourhood::mask(3));
    Search search(surface, Search::Keep::kOrder);
    search.add_source({150, 150});
    search.run();
    EXPECT_LT(search.order().size(), 6 * frame.cells()) << patch;
  }
}

TEST(Search, ASweepWindsDownAndUpThroughManyBands) {
  // Level lanes one cell wide, which are joined at the bottom and the top in turn.
  constexpr int kLanes = 40;
  constexpr int kLength = 400;
  const Frame frame = square_frame(2 * kLanes - 1, kLength);
  const auto height = [](Cell c) {
    return c.x % 2 == 0 || c.y == (c.x % 4 == 1 ? kLength - 1 : 0) ? 0 : kNoData;
  };
  const Surface surface({FlatCost{}, 1, tabulate(frame, height)}, Neighbourhood::mask(1));
  Search search(surface, Search::Keep::kCostsOnly);
  search.add_source({0, 0});
  search.flood();
  // Each turn cuts two corners.
  EXPECT_NEAR(search.cost({2 * kLanes - 2, 0}),
              kLanes * (kLength - 1) + (kLanes - 1) * (2 * std::numbers::sqrt2 - 2), 0.1);
}

TEST(Search, OneCellDiagonalWallStopsEveryNeighbourhood) {
  Terrain terrain = plain(20, 20);
  for (int i = 0; i < 20; ++i) terrain.elevation[Cell{i, i}] = kNoData;
  for (const std::string& name : kNeighbourhoods) {
    const Surface surface(travel_cost(terrain, {}), Neighbourhood::named(name));
    Search search(surface);
    search.add_source({12, 5});
    search.run();
    terrain.elevation.for_each_cell(
        [&](Cell c) { EXPECT_EQ(search.reached(c), c.x > c.y) << name; });
  }
}

TEST(Search, MasksHaveGalinsCountsAndTheDiscRealsEighty) {
  const std::array<std::size_t, 6> table{8, 16, 32, 48, 80, 96};
  for (int k = 1; k <= 6; ++k) EXPECT_EQ(Neighbourhood::mask(k).offsets.size(), table.at(k - 1));
  EXPECT_EQ(Neighbourhood::disc(5).offsets.size(), 80);
  EXPECT_NE(Neighbourhood::disc(5).offsets, Neighbourhood::mask(5).offsets);
}

TEST(Search, LandmarksChangeNoCostEvenWhereGroundIsCutOff) {
  for (const char* cost : {"weighted-height", "tobler"}) {
    Terrain terrain = hills(50, 3, 80);
    scatter_blocks(terrain, 0.35, 1);
    Surface surface(travel_cost(terrain, {cost}), Neighbourhood::mask(2));
    const Landmarks landmarks(surface);
    Search guided(surface);
    Search unguided(surface);
    Random random(2);
    for (int i = 0; i < 150; ++i) {
      const Cell from{random.below(50), random.below(50)};
      const Cell to{random.below(50), random.below(50)};
      const bool found = !unguided.find_path(from, to).empty();
      ASSERT_EQ(found, !guided.find_path(from, to, landmarks.bound_to(surface.index(to))).empty());
      EXPECT_TRUE(!found ||
                  std::abs(guided.cost(to) - unguided.cost(to)) <= 1e-5 * unguided.cost(to));
    }
  }
}

TEST(Search, SourcesAddedMidwayGiveTheCostsOfAFreshSearch) {
  const Terrain terrain = hills(60, 4, 600);
  const Surface surface(travel_cost(terrain, {"tobler"}), Neighbourhood::mask(2));
  Search resumed(surface);
  Search fresh(surface);
  for (const Cell source : {Cell{2, 2}, Cell{50, 9}, Cell{30, 55}}) {
    resumed.add_source(source);
    resumed.run_to_all(Path{{30, 30}});
    fresh.add_source(source);
  }
  resumed.run();
  fresh.run();
  terrain.elevation.for_each_cell([&](Cell c) { EXPECT_FLOAT_EQ(resumed.cost(c), fresh.cost(c)); });
}

TEST(Search, ALimitLeavesFarCellsUntouched) {
  const Surface surface(travel_cost(plain(200, 200), {}), Neighbourhood::mask(2));
  Search search(surface);
  search.add_source({100, 100});
  search.run(100);
  const auto touched =
      std::ranges::count_if(search.costs(), [](float cost) { return cost < kUnreached; });
  EXPECT_FLOAT_EQ(search.cost({110, 100}), 100);
  EXPECT_LT(touched, std::numbers::pi * 15 * 15);
}

TEST(Search, ZeroCostCellsMakeNoDetour) {
  const Terrain terrain = plain(9, 9);
  const Surface surface({FlatCost{}, 10, terrain.elevation, {}, terrain.frame.grid(0.0F)},
                        Neighbourhood::mask(1));
  EXPECT_EQ(Search(surface).find_path({0, 0}, {8, 8}).size(), 9);
}

TEST(Search, StencilOffsetsReachPastTwoToTheThirtyFirst) {
  const Stencil stencil(Neighbourhood::mask(2), 60'000, 1);
  const Index far = 3'500'000'000U;
  EXPECT_EQ(far + stencil.offsets[stencil.slot({-1, 2})], 3'500'119'999LL);
}
}  // namespace

}  // namespace wend
