#include "core/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "core/report.hpp"

#ifdef WEND_SANITIZE_THREADS
#include <sanitizer/tsan_interface.h>
#endif

namespace wend {

namespace {
std::optional<tbb::global_control> cap;

/// Isolation keeps a waiting thread from starting a second task of an enclosing loop.
template <class Number, class... Partitioner>
void run_loop(Number count, const std::function<void(Number)>& work, Partitioner... partitioner) {
#ifdef WEND_SANITIZE_THREADS
  // ThreadSanitizer cannot see into TBB, so it is told that tasks follow the loop's start and
  // precede its end. They have no order among themselves.
  struct Loop {
    char start = 0;
    char end = 0;
    ~Loop() { __tsan_acquire(&end); }
  } loop;
  struct Task {
    Loop& loop;
    ~Task() { __tsan_release(&loop.end); }
  };
  __tsan_release(&loop.start);
  const auto task = [&](Number i) {
    __tsan_acquire(&loop.start);
    const Task own{loop};
    work(i);
  };
#else
  const auto& task = work;
#endif
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(Number{0}, count, task, partitioner...); });
}
}  // namespace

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
  run_loop(count, work, tbb::simple_partitioner());
}

void parallel_rows(int rows, const std::function<void(int)>& work) { run_loop(rows, work); }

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
