#include "core/parallel.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <utility>

#include "core/job.hpp"
#include "core/report.hpp"
#include "core/threads.hpp"

#ifdef WEND_SANITIZE_THREADS
#include <sanitizer/tsan_interface.h>
#endif

namespace wend {

namespace {
/// A job's loops run in an arena of its own, so its cap holds for no other work in the process.
class Threads {
 public:
  std::atomic<int> allowed = 0;   ///< By the user; zero for no cap.
  std::atomic<int> afforded = 0;  ///< By the plan of memory.

  int count() const {
    auto least = static_cast<int>(worker_slots());
    for (const int cap : {allowed.load(), afforded.load()})
      if (cap > 0) least = std::min(least, cap);
    return least;
  }

  std::shared_ptr<tbb::task_arena> arena() {
    const std::scoped_lock lock(turn_);
    if (!arena_ || arena_->max_concurrency() != count())
      arena_ = std::make_shared<tbb::task_arena>(count());
    return arena_;
  }

 private:
  std::mutex turn_;
  std::shared_ptr<tbb::task_arena> arena_;
};

/// What a thread does in a loop.
struct Worker {
  const Job* job = nullptr;
  std::size_t index = 0;
  bool in_arena = false;
};
thread_local Worker worker;

/// While it lives, the calling thread runs tasks of a loop.
class InLoop {
 public:
  InLoop(Job& job, bool in_arena) : working_(job), before_(worker) {
    const int index = in_arena ? tbb::this_task_arena::current_thread_index() : 0;
    worker = {&job, static_cast<std::size_t>(index), in_arena};
  }
  InLoop(const InLoop&) = delete;
  InLoop& operator=(const InLoop&) = delete;
  ~InLoop() { worker = before_; }

 private:
  WorkingFor working_;
  Worker before_;
};

#ifdef WEND_SANITIZE_THREADS
// ThreadSanitizer cannot see into TBB, so it is told that tasks follow their loop's start and
// precede its end. They have no order among themselves.
struct LoopOrder {
  LoopOrder() { __tsan_release(&start); }
  ~LoopOrder() { __tsan_acquire(&end); }
  char start = 0;
  char end = 0;
};
struct TaskOrder {
  explicit TaskOrder(LoopOrder& own) : loop(own) { __tsan_acquire(&loop.start); }
  ~TaskOrder() { __tsan_release(&loop.end); }
  LoopOrder& loop;
};
#else
struct LoopOrder {};
struct TaskOrder {
  explicit TaskOrder(LoopOrder& /*loop*/) {}
};
#endif

template <class Number, class Partitioner>
void run_loop(Number count, const std::function<void(Number)>& work, Partitioner partitioner) {
  Job& job = Job::current();
  const auto run = [&](Number first, Number end, bool in_arena) {
    const InLoop inside(job, in_arena);
    for (Number i = first; i < end; ++i) {
      heed_cancellation();
      work(i);
    }
  };
  const bool in_arena = worker.job == &job && worker.in_arena;
  if (count <= 0) return;
  if (!in_arena && (in_parallel_loop() || thread_count() == 1)) return run(0, count, false);
  LoopOrder order;
  const auto loop = [&] {
    // Else a failure in an enclosing loop would end this one in silence, with its work undone.
    tbb::task_group_context own_fate(tbb::task_group_context::isolated);
    // Isolation keeps a waiting thread from starting a second task of an enclosing loop.
    tbb::this_task_arena::isolate([&] {
      tbb::parallel_for(
          tbb::blocked_range<Number>(0, count),
          [&](const tbb::blocked_range<Number>& part) {
            const TaskOrder own(order);
            run(part.begin(), part.end(), true);
          },
          partitioner, own_fate);
    });
  };
  if (in_arena) return loop();
  job.local<Threads>().arena()->execute(loop);
}
}  // namespace

bool in_parallel_loop() { return worker.job == &Job::current(); }

void limit_threads(int count) { job_local<Threads>().allowed = count; }

void afford_threads(int count) { job_local<Threads>().afforded = count; }

int thread_count() { return job_local<Threads>().count(); }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work) {
  run_loop(count, work, tbb::simple_partitioner());
}

void parallel_rows(int rows, const std::function<void(int)>& work) {
  run_loop(rows, work, tbb::auto_partitioner());
}

std::size_t worker_index() { return worker.index; }

std::size_t worker_slots() {
  static const std::size_t cores = tbb::info::default_concurrency();
  return cores;
}

void Team::distribute(const char* label, std::size_t count,
                      const std::function<void(std::size_t)>& work) const {
  const std::size_t mine = (count + size - 1 - rank) / size;
  Progress progress(label, mine);
  parallel_for(mine, [&](std::size_t i) {
    work(rank + i * size);
    progress.advance();
  });
}

}  // namespace wend
