#include "core/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "core/report.hpp"

namespace wend {

namespace {
std::optional<tbb::global_control> cap;
}

bool in_parallel_loop() { return tbb::task::current_context() != nullptr; }

void limit_threads(int count) {
  cap.reset();
  if (count > 0) cap.emplace(tbb::global_control::max_allowed_parallelism, count);
}

int thread_count() {
  const auto allowed =
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  return static_cast<int>(std::min(allowed, worker_slots()));
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work) {
  // Isolation keeps a waiting thread from starting a second task of an enclosing loop.
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(std::size_t{0}, count, work, tbb::simple_partitioner()); });
}

void parallel_rows(int rows, const std::function<void(int)>& work) {
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(0, rows, work); });
}

std::size_t worker_index() { return std::max(0, tbb::this_task_arena::current_thread_index()); }

std::size_t worker_slots() { return tbb::this_task_arena::max_concurrency(); }

void Team::share(const char* label, std::size_t count,
                 const std::function<void(std::size_t)>& work) const {
  const std::size_t mine = (count + size - 1 - rank) / size;
  Progress progress(label, mine);
  parallel_for(mine, [&](std::size_t i) {
    work(rank + i * size);
    progress.advance();
  });
}

}  // namespace wend
