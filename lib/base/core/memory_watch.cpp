#include "core/memory_watch.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <malloc.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <thread>

namespace wend {

namespace {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool kMeasurable = false;  // The sanitizer's own memory would count.
#else
constexpr bool kMeasurable = true;
#endif
}  // namespace

double resident_bytes() {
  static const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  std::array<char, 128> text{};
  if (!kMeasurable || pread(file, text.data(), text.size() - 1, 0) <= 0) return 0;
  char* rest = nullptr;
  std::ignore = std::strtod(text.data(), &rest);  // All pages come first, and then those in memory.
  return std::strtod(rest, nullptr) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

void watch_memory(double cap_bytes, std::function<void(const std::string&)> stop) {
  constexpr double kSlack = 1.04;
  // Otherwise each thread's arena keeps what it has freed, large blocks too.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  mallopt(M_TRIM_THRESHOLD, 2 << 20);
  std::thread([cap_bytes, stop = std::move(stop)] {
    while (resident_bytes() <= kSlack * cap_bytes)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    stop(
        fmt::format("the work needs more than {:.0f} MB of memory, which was not foreseen; try "
                    "`max_memory` {:.0f}M, or fewer `threads`",
                    cap_bytes / 1e6, 2 * cap_bytes / 1e6));
  }).detach();
}

}  // namespace wend
