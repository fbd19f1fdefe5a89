// The instruction sets for which the kernels are not compiled. They use operators and fixed sizes,
// which scalable vectors lack. A processor with SSSE3 but not SSE4 is too rare to be worth the
// time.
#pragma once

#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV | HWY_SSSE3)
