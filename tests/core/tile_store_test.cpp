#include "core/tile_store.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <span>
#include <thread>

#include "core/error.hpp"
#include "core/random.hpp"

namespace wend {
namespace {

constexpr std::size_t kStoredTileBytes = 1 << 16;
constexpr std::size_t kStoredValues = 40 * kStoredTileBytes / sizeof(int);

class Tiles : public testing::Test {
 protected:
  Tiles() { std::filesystem::create_directory(folder); }
  ~Tiles() override { std::filesystem::remove_all(folder); }

  std::span<int> allocate(bool in_tiles) const {
    return {static_cast<int*>(store->allocate(kStoredValues * sizeof(int), in_tiles)),
            kStoredValues};
  }

  std::string folder = testing::TempDir() + "wend-tiles-test-" + std::to_string(getpid());
  std::shared_ptr<TileStore> store =
      std::make_shared<TileStore>(folder, kStoredTileBytes, [] { return 4.0 * kStoredTileBytes; });
};

TEST_F(Tiles, KeepWhatAPlainArrayDoesAndLeaveNoNames) {
  const std::span<int> tiled = allocate(true);
  std::vector<int> plain(kStoredValues);
  Random random(1);
  for (int i = 0; i < 3000; ++i) {
    const int to = random.below(kStoredValues);
    const int from = random.below(kStoredValues);
    tiled[to] += tiled[from] + i;
    plain[to] += plain[from] + i;
  }
  EXPECT_TRUE(std::ranges::equal(tiled, plain));
  EXPECT_TRUE(std::filesystem::is_empty(folder));
  EXPECT_TRUE(TileStore::release(tiled.data()));
  EXPECT_FALSE(TileStore::holds(tiled.data()));
}

TEST_F(Tiles, AreWrittenOnceAndReadOnceByAPassEachWay) {
  const std::span<int> tiled = allocate(true);
  std::iota(tiled.begin(), tiled.end(), 0);
  EXPECT_EQ(std::accumulate(tiled.begin(), tiled.end(), 0.0),
            kStoredValues * (kStoredValues - 1.0) / 2);
  EXPECT_EQ(store->traffic().written_bytes, tiled.size_bytes());
  EXPECT_EQ(store->traffic().read_bytes, tiled.size_bytes());
  TileStore::release(tiled.data());
}

TEST_F(Tiles, LoseNothingThatAThreadWritesWhileTheySpill) {
  constexpr int kPasses = 6;
  const std::span<int> values = allocate(false);
  std::jthread writer([&] {
    for (int pass = 0; pass < kPasses; ++pass)
      for (int& value : values) ++value;
  });
  store->spill();
  writer.join();
  EXPECT_EQ(std::ranges::count(values, kPasses), kStoredValues);
  TileStore::release(values.data());
}

TEST_F(Tiles, StayInMemoryIfTheyCannotBeStored) {
  const std::span<int> values = allocate(false);
  values.back() = 7;
  std::filesystem::remove(folder);
  EXPECT_THROW(store->spill(), Error);
  EXPECT_EQ(++values.back(), 8);
  TileStore::release(values.data());
}

}  // namespace
}  // namespace wend
