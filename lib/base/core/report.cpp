#include "core/report.hpp"

#include <mutex>

#include "core/job.hpp"

namespace wend {

namespace {
struct Audience {
  std::mutex turn;
  Listener listener;
};
}  // namespace

void set_listener(Listener listener) {
  auto& [turn, current] = job_local<Audience>();
  const std::scoped_lock lock(turn);
  current = std::move(listener);
}

void send_note(const std::string& text) {
  auto& [turn, current] = job_local<Audience>();
  const std::scoped_lock lock(turn);
  if (current.note) current.note(text);
}

void Progress::advance() {
  heed_cancellation();
  const std::size_t done = ++done_;
  if (parts_ == 0) return;
  const std::size_t percent = 100 * done / parts_;
  if (percent == 100 * (done - 1) / parts_) return;
  auto& [turn, current] = job_local<Audience>();
  const std::scoped_lock lock(turn);
  if (current.progress) current.progress(task_, static_cast<int>(percent));
}

}  // namespace wend
