#include <gtest/gtest.h>

#include "alignment/clothoid.hpp"
#include "core/error.hpp"
#include "cost/travel.hpp"
#include "io/products.hpp"
#include "network/build.hpp"
#include "read/terrain.hpp"
#include "search/search.hpp"
#include "synth/synth.hpp"
#include "walk/walk.hpp"

namespace wend {
namespace {

Terrain small_plain() {
  Terrain terrain{{20, 20, {0, 2000}, 100}};
  terrain.elevation = terrain.frame.grid(1.0F);
  return terrain;
}

const std::vector<Town> kTwoTowns{{"Ash", {150, 150}, 100, true}, {"Elm", {1850, 1850}, 90, true}};

TEST(Preconditions, ASearchThatKeepsOnlyCostsRefusesToGivePaths) {
  const Surface surface(travel_cost(small_plain(), {}), Neighbourhood::named("16"));
  Search search(surface, Search::Keep::kCostsOnly);
  EXPECT_THROW(search.find_path({0, 0}, {5, 5}), UsageError);
  search.add_source({0, 0});
  search.run();
  EXPECT_THROW(search.path_to({5, 5}), UsageError);
  EXPECT_THROW(search.step_to(surface.index({5, 5})), UsageError);
}

TEST(Preconditions, ASwathWhoseRowEndsBeforeItStartsIsRefused) {
  const Surface surface(travel_cost(small_plain(), {}), Neighbourhood::named("16"));
  EXPECT_EQ(Surface(surface, Swath{{2, 2}, 5, {{0, 5}, {3, 3}}}).height(), 2);
  EXPECT_THROW(Surface(surface, Swath{{2, 2}, 5, {{0, 5}, {5, 0}}}), UsageError);
}

TEST(Preconditions, AMisspeltChoiceIsNotTakenForAnother) {
  for (const char* method : {"demand", "tree", "straight-tree"}) {
    NetworkOptions options{.method = method};
    options.tree.minor = "nnoe";
    EXPECT_THROW(build_network(small_plain(), kTwoTowns, options), UsageError) << method;
  }
  EXPECT_THROW(synthesise(small_plain().frame, {.method = "fmb"}), UsageError);
}

TEST(Preconditions, ALayerOfAnotherSizeThanItsFrameIsRefused) {
  for (const auto layer : {&Terrain::elevation, &Terrain::friction, &Terrain::water_depth}) {
    Terrain terrain = small_plain();
    terrain.*layer = Grid<float>(3, 3, 1);
    EXPECT_THROW(build_network(terrain, kTwoTowns, {}), UsageError);
    EXPECT_THROW(walk(terrain, {}, {}), UsageError);
    EXPECT_THROW(travel_cost(terrain, {}), UsageError);
    EXPECT_THROW(bands_of(terrain), UsageError);
  }
  const CostField without_trait{MizdalCost{}, 100, small_plain().elevation};
  EXPECT_THROW(Surface(without_trait, Neighbourhood::named("8")), UsageError);
}

TEST(Preconditions, NothingIsRefusedWhereSomethingIsNeeded) {
  EXPECT_THROW(build_network({}, {}, {}), UsageError);
  EXPECT_THROW(make_terrain(std::vector<std::string>(), TerrainOptions()), UsageError);
  EXPECT_THROW(subdivide({}, 10), UsageError);
  EXPECT_THROW(fit_clothoids({}, {}), UsageError);
  EXPECT_THROW(network_layers({}, kTwoTowns, Layer()), UsageError);
}

}  // namespace
}  // namespace wend
