#include "search/simd.hpp"

#include <hwy/targets.h>

#include <cstdlib>
#include <mutex>

#include "core/error.hpp"
#include "core/text.hpp"
#include "search/kernel.hpp"

namespace wend {

namespace {
/// Highway numbers its targets from the best down, so all lower bits are better ones.
void disable_better_than(const std::string& target) {
  const std::string wanted = lower(trim(target));
  std::vector<std::string> names;
  for (int bit = 0; bit < 63; ++bit) {
    const std::int64_t candidate = std::int64_t{1} << bit;
    const std::string name = lower(hwy::TargetName(candidate));
    if (name == "unknown") continue;
    if (name == wanted || (name == "avx3" && wanted == "avx512")) {
      // The plainest target always stays, whichever of its two names the build has.
      hwy::DisableTargets((candidate - 1) & ~std::int64_t{HWY_EMU128});
      return;
    }
    names.push_back(name);
  }
  throw UsageError("WEND_SIMD is one of {}, not '{}'", join(names), target);
}
}  // namespace

void heed_simd_variable() {
  static std::once_flag once;
  std::call_once(once, [] {
    if (const char* target = std::getenv("WEND_SIMD"); target != nullptr && *target != 0)
      disable_better_than(target);
  });
}

void limit_instructions(const std::string& target) {
  heed_simd_variable();
  disable_better_than(target);
}

std::string instructions_in_use() {
  heed_simd_variable();
  return hwy::TargetName(kernel_target());
}

}  // namespace wend
