// Where the memory of large arrays comes from.
#include <sys/mman.h>

#include <memory>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/memory_budget.hpp"
#include "core/threads.hpp"

namespace wend {

namespace {
constexpr std::size_t kHugePage = TileStore::kHugePage;
constexpr std::size_t kSmallestStored = 16 << 10;
}  // namespace

void* allocate_pages(std::size_t bytes) {
  if (void* block = bytes < kSmallestStored ? nullptr : job_local<MemoryBudget>().allocate(bytes))
    return block;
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
  if (!TileStore::discard(first, bytes) &&
      std::align(kHugePage, kHugePage, first, bytes) != nullptr)
    madvise(first, bytes - bytes % kHugePage, MADV_DONTNEED);
}

void free_pages(void* block, std::size_t bytes) {
  if (bytes >= kSmallestStored && TileStore::release(block)) return;
  if (bytes < kHugePage)
    ::operator delete(block);
  else
    ::operator delete (block, std::align_val_t{kHugePage});
}

}  // namespace wend
