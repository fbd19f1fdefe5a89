#include "core/memory_budget.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <filesystem>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/memory_watch.hpp"
#include "core/report.hpp"
#include "core/scratch.hpp"

namespace wend {

namespace {
/// Of the limit, for a job that can use tiles. The rest is for what grows between two looks.
constexpr double kFilledShare = 0.9;
}  // namespace

double MemoryPlan::untiled_bytes() const {
  const double measured = owns_process ? untiled_resident_bytes() : 0;
  return measured > 0 ? measured : other_bytes.load();
}

double MemoryPlan::tile_room() const {
  return std::min<double>(most_tile_room,
                          std::max<double>(least_tile_room, kFilledShare * room - untiled_bytes()));
}

double MemoryBudget::planned() const {
  return plan->other_bytes + (has_spilled() ? plan->least_tile_room : plan->grid_bytes);
}

double MemoryBudget::in_use() const {
  if (!plan->owns_process) return planned();
  return has_spilled() ? untiled_resident_bytes() + plan->least_tile_room : resident_bytes();
}

void MemoryBudget::open_store(std::size_t tile_bytes) {
  if (scratch_folder.empty()) set_scratch_folder("");
  plan->room = available_memory();
  store = std::make_shared<TileStore>(scratch_folder, tile_bytes,
                                      [own = plan] { return own->tile_room(); });
}

bool MemoryBudget::fits_in_tiles(double more_bytes) const {
  const double others =
      std::max<double>(plan->other_bytes, has_spilled() ? plan->untiled_bytes() : 0) + more_bytes;
  return store && others + plan->least_tile_room <= plan->room &&
         others + plan->grid_bytes <= address_space();
}

void MemoryBudget::spill(double needed_bytes) const {
  if (has_spilled()) return;
  const auto disk = static_cast<double>(std::filesystem::space(scratch_folder).available);
  if (plan->grid_bytes > disk)
    throw Error(
        "the grids do not fit in memory and need {:.0f} MB of disk, but {} has {:.0f} MB free; "
        "name another folder with `scratch`, or use a larger cell size",
        plan->grid_bytes / MemoryPlan::kMegabyte, scratch_folder, disk / MemoryPlan::kMegabyte);
  if (needed_bytes > plan->room)
    note(
        "the job would need {:.0f} MB of memory and {:.0f} MB is available, so its grids are kept "
        "in tiles in {}",
        needed_bytes / MemoryPlan::kMegabyte, plan->room / MemoryPlan::kMegabyte, scratch_folder);
  store->spill();
}

void MemoryBudget::spill_if_due() const {
  const double share = plan->grid_bytes / static_cast<double>(processes);
  const bool is_shared = processes > 1 && share > plan->least_tile_room;
  if (is_shared) plan->most_tile_room = kFilledShare * share;
  if ((is_shared || planned() > plan->room) && fits_in_tiles(0)) spill(planned());
}

void* MemoryBudget::allocate(std::size_t bytes) const {
  constexpr double kLeastShare = 1.0 / 64;  // Of the room.
  constexpr double kMostUntiledShare = 1.0 / 16;
  const auto size = static_cast<double>(bytes);
  if (!store || size < kLeastShare * std::min<double>(plan->room, plan->most_tile_room))
    return nullptr;
  if (!has_spilled() && plan->owns_process && resident_bytes() + size > kFilledShare * plan->room)
    store->spill();
  const bool in_tiles = has_spilled() && size > kMostUntiledShare * plan->tile_room();
  if (has_spilled() && !in_tiles) store->trim(size);
  void* block = store->allocate(bytes, in_tiles);
  if (!in_tiles) madvise(block, bytes, MADV_HUGEPAGE);
  return block;
}

}  // namespace wend
