#pragma once

#include <cstddef>
#include <new>
#include <string>
#include <utility>
#include <vector>

namespace wend {

/// Of one raster of floats, for each cell.
constexpr double kGridBytes = sizeof(float);

/// What a job needs for each cell of its grid.
struct Footprint {
  double shared_bytes = 0;
  double thread_bytes = 0;
};

/// Caps what `plan_memory` may plan with; zero leaves only the machine's and container's limits.
void limit_memory(double bytes);
double available_memory();

/// The tightest limit along `group` and its ancestors in the cgroup tree at `root`, or infinity.
double container_limit(const std::string& root, const std::string& group);

/// The tightest of those limits for the groups in a file like /proc/self/cgroup.
double cgroup_limit(const std::string& root, const std::string& listing);

/// Lowers the thread count until the job fits, or throws with a cell size that would fit.
void plan_memory(double cells, double cell_size_m, Footprint footprint);

/// Counts memory that does not depend on the cells, on top of all that is planned so far. Throws if
/// that is too much, with `what` needs it and a `remedy`. A negative amount is given back.
void plan_more_memory(double bytes, const std::string& what, const std::string& remedy);

/// Lowers the thread count until each has so much room beside what is in use now, or one is left.
/// It does nothing within a parallel loop.
void plan_thread_memory(double bytes);

void* allocate_pages(std::size_t bytes);
/// Gives back the memory of a part of such a block that will not be read again.
void discard_pages(void* first, std::size_t bytes);
void free_pages(void* block, std::size_t bytes);

/// Puts large arrays on huge pages, which saves a search most of its address translation misses.
template <class T>
struct PageAllocator {
  using value_type = T;
  PageAllocator() = default;
  template <class U>
  explicit PageAllocator(const PageAllocator<U>& /*other*/) {}
  T* allocate(std::size_t count) { return static_cast<T*>(allocate_pages(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) { free_pages(block, count * sizeof(T)); }
  /// Leaves new numbers unset when no value is given, so that an array about to be filled is not
  /// written twice.
  template <class U>
  void construct(U* place) {
    ::new (place) U;
  }
  template <class U, class First, class... Rest>
  void construct(U* place, First&& first, Rest&&... rest) {
    ::new (place) U(std::forward<First>(first), std::forward<Rest>(rest)...);
  }
  bool operator==(const PageAllocator&) const = default;
};

template <class T>
using LargeVector = std::vector<T, PageAllocator<T>>;

}  // namespace wend
