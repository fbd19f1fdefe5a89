#pragma once

#include <future>

#include "core/job.hpp"
#include "core/parallel.hpp"

namespace wend {

/// Caps the job's threads at those for which there is memory, apart from the user's own cap. Zero
/// lifts that.
void afford_threads(int count);

/// Starts work that keeps only one core busy, beside the caller's own. If no core is idle, it is
/// done when its result is asked for.
template <class Work>
auto in_background(Work work) {
  const bool idle = thread_count() > 1 && !in_parallel_loop();
  return std::async(idle ? std::launch::async : std::launch::deferred,
                    [&job = Job::current(), work = std::move(work)]() mutable {
                      const WorkingFor working(job);
                      return work();
                    });
}

}  // namespace wend
