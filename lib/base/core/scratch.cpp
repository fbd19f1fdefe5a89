#include "core/scratch.hpp"

#include <unistd.h>

#include <algorithm>
#include <bit>
#include <filesystem>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/memory_budget.hpp"
#include "core/threads.hpp"

namespace wend {

void set_scratch_folder(const std::string& folder) {
  if (!folder.empty() && !std::filesystem::is_directory(folder))
    throw Error("`scratch` {} is no folder; make it first", folder);
  // /tmp is often held in memory.
  const char* usual = std::getenv("TMPDIR");
  job_local<MemoryBudget>().scratch_folder = !folder.empty()                   ? folder
                                             : usual != nullptr && *usual != 0 ? usual
                                                                               : "/var/tmp";
}

void allow_scratch(std::size_t processes) {
  constexpr double kTilesAThread = 96;  // A thread may be at two places in each of many arrays.
  constexpr double kMostTiles = 8000;   // The kernel limits the number of mappings.
  auto& budget = job_local<MemoryBudget>();
  const double room = available_memory() - MemoryPlan::kBaseBytes;
  const double bytes =
      std::max({room / kMostTiles, 64.0 * 1024,
                std::min<double>(TileStore::kHugePage, room / kTilesAThread / thread_count())});
  budget.processes = processes;
  budget.open_store(std::bit_floor(static_cast<std::size_t>(std::min(bytes, 1e9))));
}

void force_scratch(std::size_t tile_bytes, double room_bytes) {
  auto& budget = job_local<MemoryBudget>();
  budget.plan->most_tile_room = room_bytes;
  budget.open_store(std::max<std::size_t>(tile_bytes, sysconf(_SC_PAGESIZE)));
  budget.store->spill();
}

double tile_room() {
  const auto& budget = job_local<MemoryBudget>();
  return budget.has_spilled() ? budget.plan->tile_room() : kUnlimitedBytes;
}

int rows_that_fit(int wanted, double row_bytes) {
  return static_cast<int>(
      std::clamp<double>(tile_room() / 2 / thread_count() / row_bytes, 1, wanted));
}

}  // namespace wend
