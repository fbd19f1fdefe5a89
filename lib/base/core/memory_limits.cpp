#include "core/memory_limits.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "core/memory.hpp"
#include "core/text.hpp"

namespace wend {

namespace {
double machine_memory() {
  std::ifstream info("/proc/meminfo");
  std::string key;
  std::string rest;
  for (double kibibytes = 0; info >> key >> kibibytes && std::getline(info, rest);)
    if (key == "MemAvailable:") return kibibytes * 1024;
  return kUnlimitedBytes;
}
}  // namespace

double address_space() {
  rlimit limit{};
  return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY
             ? static_cast<double>(limit.rlim_cur)
             : kUnlimitedBytes;
}

double container_limit(const std::string& root, const std::string& group) {
  double least = kUnlimitedBytes;
  for (auto at = std::filesystem::path(group).relative_path();; at = at.parent_path()) {
    const std::filesystem::path base(root);
    for (const auto& file :
         {base / at / "memory.max", base / "memory" / at / "memory.limit_in_bytes"})
      if (double bytes = 0; std::ifstream(file) >> bytes) least = std::min(least, bytes);
    if (at.empty()) return least;
  }
}

double cgroup_limit(const std::string& root, const std::string& listing) {
  double least = kUnlimitedBytes;
  std::ifstream groups(listing);
  for (std::string line; std::getline(groups, line);) {
    // A line is number:controllers:path, and the path may hold colons of its own.
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const auto controllers = split(line.substr(first + 1, second - first - 1), ',');
    if (controllers.front().empty() || has_one_of(controllers, "memory"))
      least = std::min(least, container_limit(root, line.substr(second + 1)));
  }
  return least;
}

double system_memory_limit() {
  return std::min(
      {machine_memory(), cgroup_limit("/sys/fs/cgroup", "/proc/self/cgroup"), address_space()});
}

}  // namespace wend
