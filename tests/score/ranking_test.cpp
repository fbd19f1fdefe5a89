#include "score/ranking.hpp"

#include <gtest/gtest.h>

#include "core/random.hpp"

namespace wend {

namespace {
TEST(Ranking, TheAucIsTheShareOfPairsInTheRightOrder) {
  for (const int levels : {1, 3, 1000}) {
    Random random(levels);
    Grid<float> values(20, 20, 0.0F);
    Grid<std::uint8_t> ways(20, 20, 0);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const int level = random.below(levels);
      values[i] = i % 17 == 0 ? kNoData : static_cast<float>(level);
      ways[i] = random.uniform() < 0.1 + 0.4 * level / levels ? 1 : 0;
    }
    double wins = 0;
    double pairs = 0;
    for (std::size_t a = 0; a < values.size(); ++a)
      for (std::size_t b = 0; b < values.size(); ++b)
        if (ways[a] == 1 && ways[b] == 0 && !std::isnan(values[a] + values[b])) {
          wins += (values[a] > values[b] ? 0.5 : 0) + (values[a] >= values[b] ? 0.5 : 0);
          ++pairs;
        }
    const Ranking ranking = rank_cells(values, ways);
    EXPECT_NEAR(ranking.auc, wins / pairs, 1e-12);
    EXPECT_EQ(std::abs(ranking.lift - 1) < 1e-9, levels == 1);
  }
}
}  // namespace

}  // namespace wend
