#include "grid/rows.hpp"

#include <gtest/gtest.h>

#include "core/quick_math.hpp"
#include "core/random.hpp"
#include "cost/siting.hpp"
#include "support/terrains.hpp"

namespace wend {
namespace {

TEST(Rows, QuickFunctionsAreWithinAMillionthAndKeepANaN) {
  Random random(1);
  for (int i = 0; i < 20'000; ++i) {
    const auto power = static_cast<float>(random.uniform(-80, 80) / (1 + i % 40));
    const auto x = static_cast<float>(std::exp(1.0 * power));
    ASSERT_NEAR(quick_exp(power) / x, 1, 1e-6) << power;
    ASSERT_NEAR(quick_log(x), std::log(1.0 * x), 1e-6 * std::abs(std::log(1.0 * x))) << x;
    ASSERT_NEAR(quick_tanh(power), std::tanh(power), 1e-6) << power;
  }
  for (const float value : {quick_log(kNoData), quick_exp(kNoData), quick_tanh(kNoData)})
    EXPECT_TRUE(std::isnan(value));
  EXPECT_EQ(quick_tanh(1e9F), 1);
}

TEST(Rows, HoldWhatEachCellGivesByItself) {
  Terrain terrain = hills(60, 3, 400, 90);
  Random random(2);
  for (float& height : terrain.elevation) height = random.below(12) == 0 ? kNoData : height;
  std::vector<Town> towns;
  for (const Cell c : {Cell{5, 9}, Cell{40, 12}, Cell{31, 50}, Cell{20, 30}})
    towns.push_back(town_at(terrain, c, 1000));
  const Siting siting(terrain, towns, 750);
  const Grid<float> slopes = slopes_of(terrain);
  int other_kinds = 0;  // Rounding may take a cell into the next class.
  for (int y = 0; y < 60; ++y) {
    const int first = random.below(20);
    const Siting::Row row = siting.row({first, y}, slopes.row(y).subspan(first));
    for (Cell c{first, y}; c.x < 60; ++c.x) {
      ASSERT_EQ(std::isnan(slopes[c]), !terrain.open(c));
      if (!terrain.open(c)) continue;
      ASSERT_NEAR(slopes[c], norm(terrain.gradient(c)), 1e-6);
      ASSERT_NEAR(row.nearness[c.x - first], siting.nearness(c), 1e-6);
      ASSERT_NEAR(row.heights_above_towns[c.x - first], siting.height_above_towns(c), 1e-3);
      other_kinds += row.favours[c.x - first] == siting.favour(c) ? 0 : 1;
    }
  }
  EXPECT_LE(other_kinds, 1);
}

}  // namespace
}  // namespace wend
