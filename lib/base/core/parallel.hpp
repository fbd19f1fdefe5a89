#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace wend {

/// Caps the threads of the library's later work, and of no other in the process; zero means one a
/// core.
void limit_threads(int count);
int thread_count();

/// Runs `work(i)` for each i below `count`, in any order.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work);
void parallel_rows(int rows, const std::function<void(int)>& work);

/// Whether the caller is within such a loop.
bool in_parallel_loop();

/// The calling thread's number, below `worker_slots()`.
std::size_t worker_index();
std::size_t worker_slots();

/// One value for each thread of a parallel loop, made on first use.
template <class T>
class PerThread {
 public:
  template <class... Args>
  T& local(const Args&... args) {
    auto& slot = slots_[worker_index()];
    if (!slot) slot.emplace(args...);
    return *slot;
  }

  template <class Visit>
  void for_each(Visit visit) {
    for (auto& slot : slots_)
      if (slot) visit(*slot);
  }

 private:
  std::vector<std::optional<T>> slots_ = std::vector<std::optional<T>>(worker_slots());
};

/// The processes that share a job. The default is one process alone.
struct Team {
  std::size_t rank = 0;
  std::size_t size = 1;
  /// Replaces each value by its sum over all processes. Integers, so that order cannot matter.
  std::function<void(std::span<std::uint64_t>)> sum = [](std::span<std::uint64_t>) {};

  /// Runs this process's part of `count` tasks in parallel.
  void distribute(const char* label, std::size_t count,
                  const std::function<void(std::size_t)>& work) const;
  /// The released name of `distribute`, which compat defines.
  void share(const char* label, std::size_t count,
             const std::function<void(std::size_t)>& work) const;
};

}  // namespace wend
