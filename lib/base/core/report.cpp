#include "core/report.hpp"

#include <mutex>

namespace wend {

namespace {
Listener current;
std::mutex turn;
}  // namespace

void set_listener(Listener listener) {
  const std::scoped_lock lock(turn);
  current = std::move(listener);
}

void send_note(const std::string& text) {
  const std::scoped_lock lock(turn);
  if (current.note) current.note(text);
}

void Progress::advance() {
  const std::size_t done = ++done_;
  const std::size_t percent = 100 * done / parts_;
  if (percent == 100 * (done - 1) / parts_) return;
  const std::scoped_lock lock(turn);
  if (current.progress) current.progress(task_, static_cast<int>(percent));
}

}  // namespace wend
