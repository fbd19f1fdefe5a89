#include "core/memory.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

namespace wend {
namespace {

TEST(Memory, ACgroupsPathMayHoldColons) {
  const std::filesystem::path root = testing::TempDir() + "wend-cgroup-" + std::to_string(getpid());
  std::filesystem::create_directories(root / "pod:cri:abc");
  std::ofstream(root / "pod:cri:abc" / "memory.max") << "5000000\n";
  std::ofstream(root / "listing") << "0::/pod:cri:abc\n";
  EXPECT_EQ(cgroup_limit(root, root / "listing"), 5e6);
  std::filesystem::remove_all(root);
}

}  // namespace
}  // namespace wend
