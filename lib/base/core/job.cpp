#include "core/job.hpp"

#include <utility>

#include "core/error.hpp"

namespace wend {

namespace {
thread_local Job* job_of_thread = nullptr;

Job& default_job() {
  static Job& job = *new Job;  // Outlives any static object that uses it.
  return job;
}
}  // namespace

Job& Job::current() { return job_of_thread != nullptr ? *job_of_thread : default_job(); }

bool Job::is_default() const { return this == &default_job(); }

WorkingFor::WorkingFor(Job& job) : before_(std::exchange(job_of_thread, &job)) {}

WorkingFor::~WorkingFor() { job_of_thread = before_; }

void heed_cancellation() {
  if (job_of_thread != nullptr && job_of_thread->is_cancelled()) throw Cancelled();
}

}  // namespace wend
