#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <stop_token>
#include <typeindex>

namespace wend {

/// Holds all that the library remembers during one call of its public interface: the threads, the
/// plan of memory, the listener, the credits. None of that is shared with another job, or outlives
/// this one. Each thread knows which job it works for, and parallel loops pass that on.
///
/// Code that runs outside any job, as older programs' does, shares one that lasts as long as the
/// process.
class Job {
 public:
  explicit Job(std::stop_token stop = {}) : stop_(std::move(stop)) {}

  static Job& current();
  /// Whether this is the job of code that has none of its own.
  bool is_default() const;
  bool is_cancelled() const { return stop_.stop_requested(); }

  /// This job's own value of a type, made on first use.
  template <class T>
  T& local() {
    const std::scoped_lock lock(turn_);
    std::shared_ptr<void>& value = locals_[typeid(T)];
    if (!value) value = std::make_shared<T>();
    return *static_cast<T*>(value.get());
  }

 private:
  std::stop_token stop_;
  std::mutex turn_;
  std::map<std::type_index, std::shared_ptr<void>> locals_;
};

/// While it lives, the calling thread works for a job.
class WorkingFor {
 public:
  explicit WorkingFor(Job& job);
  WorkingFor(const WorkingFor&) = delete;
  WorkingFor& operator=(const WorkingFor&) = delete;
  ~WorkingFor();

 private:
  Job* before_;
};

/// What `thread_local` is to a thread. The job's threads share the value, so it needs a lock of its
/// own if they may change it.
template <class T>
T& job_local() {
  return Job::current().local<T>();
}

/// Throws `Cancelled` if the job has been asked to stop. It is cheap enough for a long loop.
void heed_cancellation();

}  // namespace wend
