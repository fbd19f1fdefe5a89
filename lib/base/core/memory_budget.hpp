#pragma once

#include <algorithm>
#include <atomic>
#include <memory>
#include <string>

#include "core/job.hpp"
#include "core/memory_limits.hpp"
#include "core/tile_store.hpp"

namespace wend {

/// What a job expects to need. Its tiles read this, and may outlive the job.
struct MemoryPlan {
  static constexpr double kMegabyte = 1e6;
  static constexpr double kBaseBytes = 150 * kMegabyte;  ///< Libraries, caches and queues.
  static constexpr double kLeastTileRoom = 16 * kMegabyte;

  std::atomic<double> other_bytes = kBaseBytes;  ///< Of all that cannot go into tiles.
  std::atomic<double> grid_bytes = 0;
  std::atomic<double> room = 0;  ///< What was available when planning began.
  std::atomic<double> least_tile_room = kLeastTileRoom;
  std::atomic<double> most_tile_room = kUnlimitedBytes;
  /// Whether all that the process holds is the job's. In a host only estimates count.
  std::atomic<bool> owns_process = Job::current().is_default();

  double untiled_bytes() const;
  double tile_room() const;
};

/// A job's plan, and the tiles to which it turns when the plan outgrows the room.
struct MemoryBudget {
  std::atomic<double> cap = 0;
  std::shared_ptr<MemoryPlan> plan = std::make_shared<MemoryPlan>();
  std::string scratch_folder;
  std::shared_ptr<TileStore> store;  ///< If the job may use tiles.
  std::size_t processes = 1;
  std::atomic<double> most_planned = 0;

  bool has_spilled() const { return store && store->has_spilled(); }
  double planned() const;
  double in_use() const;
  void keep_most_planned() { most_planned = std::max<double>(most_planned, planned()); }

  void open_store(std::size_t tile_bytes);
  /// Whether the job could go on with its grids in tiles, beside so much more of other things.
  bool fits_in_tiles(double more_bytes) const;
  /// Throws if the disk cannot hold all the grids that are planned.
  void spill(double needed_bytes) const;
  /// Spills if the plan has outgrown the room, or this process's share of the grids is enough.
  void spill_if_due() const;
  /// An array that can go into tiles. Null if it is too small to be worth a file.
  void* allocate(std::size_t bytes) const;
};

}  // namespace wend
