#pragma once

#include <fmt/format.h>

#include <atomic>
#include <cstddef>
#include <functional>
#include <string>
#include <utility>

namespace wend {

/// Receives the library's remarks and progress, one call at a time. The default ignores both.
struct Listener {
  std::function<void(const std::string& text)> note;
  std::function<void(const std::string& task, int percent)> progress;
};

void set_listener(Listener listener);
void send_note(const std::string& text);

template <class... Args>
void note(fmt::format_string<Args...> format, Args&&... args) {
  send_note(fmt::format(format, std::forward<Args>(args)...));
}

/// Work on a grid of more cells than this is long enough to show its progress.
constexpr std::size_t kCellsOfLongWork = 30'000'000;

/// Counts the finished parts of a long task, from any thread.
class Progress {
 public:
  Progress(std::string task, std::size_t parts) : task_(std::move(task)), parts_(parts) {}
  void advance();

 private:
  std::string task_;
  std::size_t parts_;
  std::atomic<std::size_t> done_ = 0;
};

}  // namespace wend
