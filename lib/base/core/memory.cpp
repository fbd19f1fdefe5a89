#include "core/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <limits>
#include <memory>

#include "core/error.hpp"
#include "core/memory_watch.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "core/threads.hpp"

namespace wend {

namespace {
constexpr double kUnlimited = std::numeric_limits<double>::infinity();
constexpr double kMegabyte = 1e6;
constexpr double kBaseBytes = 150 * kMegabyte;  // Libraries, caches and queues.
constexpr double kMostCells = 4e9;              // Cell indices are unsigned 32-bit integers.
constexpr std::size_t kHugePage = 2 << 20;

struct MemoryBudget {
  std::atomic<double> cap = 0;
  std::atomic<double> planned = kBaseBytes;
  std::atomic<double> room = 0;  ///< What was available when planning began.
  /// Whether all that the process holds is the job's. In a host it is not, and only estimates
  /// count.
  std::atomic<bool> owns_process = Job::current().is_default();

  double in_use() const { return owns_process ? resident_bytes() : planned.load(); }
};

void use_fewer_threads(double threads, double room_bytes) {
  if (threads >= thread_count()) return;
  note("using {} of {} threads to stay within {:.0f} MB", threads, thread_count(),
       room_bytes / kMegabyte);
  afford_threads(static_cast<int>(threads));
}

double machine_memory() {
  std::ifstream info("/proc/meminfo");
  std::string key;
  std::string rest;
  for (double kibibytes = 0; info >> key >> kibibytes && std::getline(info, rest);)
    if (key == "MemAvailable:") return kibibytes * 1024;
  return kUnlimited;
}
}  // namespace

void limit_memory(double bytes) {
  auto& budget = job_local<MemoryBudget>();
  budget.cap = bytes;
  budget.planned = kBaseBytes;
  budget.room = 0;
  afford_threads(0);
}

void count_whole_process() { job_local<MemoryBudget>().owns_process = true; }

double container_limit(const std::string& root, const std::string& group) {
  double least = kUnlimited;
  for (auto at = std::filesystem::path(group).relative_path();; at = at.parent_path()) {
    const std::filesystem::path base(root);
    for (const auto& file :
         {base / at / "memory.max", base / "memory" / at / "memory.limit_in_bytes"})
      if (double bytes = 0; std::ifstream(file) >> bytes) least = std::min(least, bytes);
    if (at.empty()) return least;
  }
}

double cgroup_limit(const std::string& root, const std::string& listing) {
  double least = kUnlimited;
  std::ifstream groups(listing);
  for (std::string line; std::getline(groups, line);) {
    // A line is number:controllers:path, and the path may hold colons of its own.
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const auto controllers = split(line.substr(first + 1, second - first - 1), ',');
    if (controllers.front().empty() || has_one_of(controllers, "memory"))
      least = std::min(least, container_limit(root, line.substr(second + 1)));
  }
  return least;
}

double available_memory() {
  const double cap = job_local<MemoryBudget>().cap;
  double least = std::min({machine_memory(), cap > 0 ? cap : kUnlimited,
                           cgroup_limit("/sys/fs/cgroup", "/proc/self/cgroup")});
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    least = std::min(least, static_cast<double>(limit.rlim_cur));
  return least;
}

void plan_memory(double cells, double cell_size_m, Footprint footprint) {
  const double available = available_memory();
  const double room = available - kBaseBytes;
  const double least = footprint.shared_bytes + footprint.thread_bytes;
  if (room <= 0)
    throw Error(
        "only {:.0f} MB of memory is available, and at any cell size more than {:.0f} MB is "
        "needed; raise `max_memory`",
        available / kMegabyte, kBaseBytes / kMegabyte);
  const double fitting = std::min(room / least, kMostCells);
  if (!(cells <= fitting))
    throw Error(
        "{:.0f} cells need {:.0f} MB of memory and {:.0f} MB is available (the limit is {:.0f} "
        "cells); a cell size of {:.0f} m would fit: set it with `terrain.cell_size`",
        cells, (cells * least + kBaseBytes) / kMegabyte, available / kMegabyte, kMostCells,
        std::ceil(1.01 * cell_size_m * std::sqrt(cells / fitting)));
  auto& budget = job_local<MemoryBudget>();
  budget.room = available;
  budget.planned = kBaseBytes + cells * least;
  if (Job::current().is_default()) afford_threads(0);  // There each plan is another job's.
  if (footprint.thread_bytes == 0) return;
  use_fewer_threads(std::floor((room / cells - footprint.shared_bytes) / footprint.thread_bytes),
                    available);
  budget.planned += cells * footprint.thread_bytes * (thread_count() - 1);
}

void plan_more_memory(double bytes, const std::string& what, const std::string& remedy) {
  auto& budget = job_local<MemoryBudget>();
  if (budget.room == 0) budget.room = available_memory();
  const double rest = std::max(budget.planned.load(), budget.in_use());
  if (bytes > 0 && rest + bytes > budget.room)
    throw Error(
        "{} need {:.0f} MB of memory beside {:.0f} MB for the rest, and {:.0f} MB is available; "
        "{}, or raise `max_memory` to {:.0f}M",
        what, bytes / kMegabyte, rest / kMegabyte, budget.room / kMegabyte, remedy,
        std::ceil(1.02 * (rest + bytes) / kMegabyte));
  // The default job has no end at which this would be given back, so there only its use counts.
  if (!Job::current().is_default()) budget.planned += bytes;
}

void plan_thread_memory(double bytes) {
  const auto& budget = job_local<MemoryBudget>();
  if (budget.room == 0 || in_parallel_loop()) return;
  use_fewer_threads(std::max(1.0, std::floor((budget.room - budget.in_use()) / bytes)),
                    budget.room);
}

void* allocate_pages(std::size_t bytes) {
  if (bytes < kHugePage) return ::operator new(bytes);
  void* block = ::operator new (bytes, std::align_val_t{kHugePage});
  madvise(block, bytes, MADV_HUGEPAGE);
  // The kernel clears a page when it is first touched, which all threads can do at once. The
  // largest arrays wait, so that a copy can take the room that its source gives up.
  constexpr std::size_t kLargest = std::size_t{256} << 20;
  if (bytes > kLargest) return block;
  try {
    parallel_for(bytes / kHugePage, [block](std::size_t page) {
      static_cast<volatile char*>(block)[page * kHugePage] = 0;
    });
  } catch (const Cancelled&) {
    free_pages(block, bytes);
    throw;
  }
  return block;
}

void discard_pages(void* first, std::size_t bytes) {
  if (std::align(kHugePage, kHugePage, first, bytes) != nullptr)
    madvise(first, bytes - bytes % kHugePage, MADV_DONTNEED);
}

void free_pages(void* block, std::size_t bytes) {
  if (bytes < kHugePage)
    ::operator delete(block);
  else
    ::operator delete (block, std::align_val_t{kHugePage});
}

}  // namespace wend
