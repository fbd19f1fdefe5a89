#include "core/memory.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/memory_budget.hpp"
#include "core/memory_watch.hpp"
#include "core/report.hpp"
#include "core/scratch.hpp"
#include "core/threads.hpp"

namespace wend {

namespace {
constexpr double kMegabyte = MemoryPlan::kMegabyte;
constexpr double kBaseBytes = MemoryPlan::kBaseBytes;
constexpr double kMostCells = 4e9;  // Cell indices are unsigned 32-bit integers.

void use_fewer_threads(double threads, double room_bytes) {
  if (threads >= thread_count()) return;
  note("using {} of {} threads to stay within {:.0f} MB", threads, thread_count(),
       room_bytes / kMegabyte);
  afford_threads(static_cast<int>(threads));
}
}  // namespace

void limit_memory(double bytes) {
  auto& budget = job_local<MemoryBudget>();
  budget.cap = bytes;
  budget.plan->other_bytes = kBaseBytes;
  budget.plan->grid_bytes = 0;
  budget.plan->room = 0;
  afford_threads(0);
}

void count_whole_process() { job_local<MemoryBudget>().plan->owns_process = true; }

double available_memory() {
  const double cap = job_local<MemoryBudget>().cap;
  return std::min(system_memory_limit(), cap > 0 ? cap : kUnlimitedBytes);
}

void plan_memory(double cells, double cell_size_m, Footprint footprint) {
  constexpr double kRowsAtOnce = 64;  // Of all the grids. A raster is written in taller strips.
  constexpr double kWrittenRows = 256;
  auto& budget = job_local<MemoryBudget>();
  MemoryPlan& plan = *budget.plan;
  const double available = budget.store ? plan.room.load() : available_memory();
  const double room = available - kBaseBytes;
  const double least = footprint.shared_bytes + footprint.thread_bytes;
  if (room <= 0)
    throw Error(
        "only {:.0f} MB of memory is available, and at any cell size more than {:.0f} MB is "
        "needed; raise `max_memory`",
        available / kMegabyte, kBaseBytes / kMegabyte);
  plan.room = available;
  plan.other_bytes = kBaseBytes;
  plan.grid_bytes = cells * least;
  plan.least_tile_room =
      std::max(MemoryPlan::kLeastTileRoom,
               std::sqrt(cells) * (kRowsAtOnce * least + kWrittenRows * kGridBytes));
  const double fitting = std::min(room / least, kMostCells);
  if (!(cells <= fitting) && !(cells <= kMostCells && budget.fits_in_tiles(0))) {
    const double in_tiles = 1.02 * (kBaseBytes + plan.least_tile_room);
    throw Error(
        "{:.0f} cells need {:.0f} MB of memory and {:.0f} MB is available (the limit is {:.0f} "
        "cells); a cell size of {:.0f} m would fit: set it with `terrain.cell_size`{}",
        cells, (cells * least + kBaseBytes) / kMegabyte, available / kMegabyte, kMostCells,
        std::ceil(1.01 * cell_size_m * std::sqrt(cells / fitting)),
        budget.store && cells <= kMostCells && in_tiles > available
            ? fmt::format(", or raise `max_memory` to {:.0f}M", std::ceil(in_tiles / kMegabyte))
            : "");
  }
  if (Job::current().is_default()) afford_threads(0);  // There each plan is another job's.
  if (footprint.thread_bytes > 0) {
    // In tiles, each thread needs only its least room.
    use_fewer_threads(std::floor(cells <= fitting ? (room / cells - footprint.shared_bytes) /
                                                        footprint.thread_bytes
                                                  : room / plan.least_tile_room),
                      available);
    plan.grid_bytes += cells * footprint.thread_bytes * (thread_count() - 1);
  }
  budget.spill_if_due();
  budget.keep_most_planned();
}

void plan_more_memory(double bytes, const std::string& what, const std::string& remedy) {
  auto& budget = job_local<MemoryBudget>();
  MemoryPlan& plan = *budget.plan;
  if (plan.room == 0) plan.room = available_memory();
  const auto rest = [&] { return std::max(budget.planned(), budget.in_use()); };
  if (bytes > 0 && rest() + bytes > plan.room && budget.fits_in_tiles(bytes))
    budget.spill(rest() + bytes);
  if (bytes > 0 && rest() + bytes > plan.room)
    throw Error(
        "{} need {:.0f} MB of memory beside {:.0f} MB for the rest, and {:.0f} MB is available; "
        "{}, or raise `max_memory` to {:.0f}M",
        what, bytes / kMegabyte, rest() / kMegabyte, plan.room / kMegabyte, remedy,
        std::ceil(1.02 * (rest() + bytes) / kMegabyte));
  // The default job has no end at which this would be given back, so there only its use counts.
  if (!Job::current().is_default()) plan.other_bytes += bytes;
  budget.keep_most_planned();
}

void plan_grid_memory(double bytes, const std::string& what, const std::string& remedy) {
  auto& budget = job_local<MemoryBudget>();
  if (!budget.fits_in_tiles(0)) return plan_more_memory(bytes, what, remedy);
  budget.plan->grid_bytes += bytes;
  budget.spill_if_due();
  budget.keep_most_planned();
}

void plan_thread_memory(double bytes) {
  const auto& budget = job_local<MemoryBudget>();
  const double room = budget.plan->room;
  if (room == 0 || in_parallel_loop()) return;
  use_fewer_threads(std::max(1.0, std::floor((room - budget.in_use()) / bytes)), room);
}

void note_memory_use() {
  const auto& budget = job_local<MemoryBudget>();
  const auto [read, written] = budget.store ? budget.store->traffic() : TileStore::Traffic();
  if (written > 0)
    note("wrote {:.0f} MB of tiles to {}, and read {:.0f} MB", written / kMegabyte,
         budget.scratch_folder, read / kMegabyte);
  else if (budget.cap > 0 && budget.plan->owns_process && budget.most_planned > 0)
    note("planned for {:.0f} MB of memory, and used {:.0f} MB", budget.most_planned / kMegabyte,
         peak_resident_bytes() / kMegabyte);
}

}  // namespace wend
