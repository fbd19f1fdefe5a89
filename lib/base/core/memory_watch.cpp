#include "core/memory_watch.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <malloc.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <fstream>
#include <thread>

#include "core/error.hpp"
#include "core/tile_store.hpp"

namespace wend {

namespace {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool kMeasurable = false;  // The sanitizer's own memory would count.
#else
constexpr bool kMeasurable = true;
#endif

struct Resident {
  double all = 0;
  double of_files = 0;
};

/// It allocates nothing, so a signal handler may call it.
Resident resident() {
  static const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  std::array<char, 128> text{};
  if (!kMeasurable || pread(file, text.data(), text.size() - 1, 0) <= 0) return {};
  char* rest = text.data();
  const auto next = [&] {
    return static_cast<double>(std::strtoll(rest, &rest, 10) * sysconf(_SC_PAGESIZE));
  };
  next();  // All pages come first, and then those in memory.
  return {next(), next()};
}
}  // namespace

double resident_bytes() { return resident().all; }

double peak_resident_bytes() {
  std::ifstream status("/proc/self/status");
  double kibibytes = 0;
  for (std::string word; status >> word;)
    if (word == "VmHWM:") status >> kibibytes;
  return 1024 * kibibytes;
}

double untiled_resident_bytes() {
  constexpr double kLibraryBytes = 60e6;  // Tiles are of files too, so these cannot be measured.
  const auto [all, of_files] = resident();
  return all > 0 ? all - of_files + std::min(of_files, kLibraryBytes) : 0;
}

void release_free_memory() { malloc_trim(0); }

void watch_memory(double cap_bytes, std::function<void(const std::string&)> stop) {
  constexpr double kSlack = 1.04;
  constexpr double kNearlyFull = 0.92;
  // Otherwise each thread's arena keeps what it has freed, large blocks too.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  mallopt(M_TRIM_THRESHOLD, 2 << 20);
  std::thread([cap_bytes, stop = std::move(stop)] {
    try {
      for (double bytes = 0; (bytes = resident_bytes()) <= kSlack * cap_bytes;) {
        if (bytes > kNearlyFull * cap_bytes)
          TileStore::for_each([&](TileStore& store) {
            store.trim(0);
            if (resident_bytes() > kNearlyFull * cap_bytes) store.spill();
          });
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      }
    } catch (const Error& error) {
      stop(error.what());
    }
    stop(
        fmt::format("the work needs more than {:.0f} MB of memory, which was not foreseen; try "
                    "`max_memory` {:.0f}M, or fewer `threads`",
                    cap_bytes / 1e6, 2 * cap_bytes / 1e6));
  }).detach();
}

}  // namespace wend
