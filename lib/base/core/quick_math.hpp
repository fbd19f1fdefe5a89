#pragma once

#include <bit>
#include <cstdint>

// A logarithm and an exponential without calls or branches, so that a loop over cells runs in
// vectors. Both are within a millionth, keep a NaN, and give the same bits on every processor.
namespace wend {

/// Of a finite number above 1e-37.
inline float quick_log(float x) {
  constexpr std::int32_t kRootOfHalf = 0x3F3504F3;
  const std::int32_t twos = (std::bit_cast<std::int32_t>(x) - kRootOfHalf) >> 23;
  const auto rest = std::bit_cast<float>(std::bit_cast<std::uint32_t>(x) -
                                         (static_cast<std::uint32_t>(twos) << 23));
  // The series of 2 atanh(s).
  const float s = (rest - 1) / (rest + 1);
  const float z = s * s;
  return 0.693147181F * static_cast<float>(twos) +
         s * (2 + z * (2.0F / 3 + z * (0.4F + z * (2.0F / 7)))) + 0 * x;
}

/// Beyond 80 either way, it gives the value there.
inline float quick_exp(float x) {
  constexpr float kFarthest = 80;
  constexpr float kRounder = 0x1.8p23F;  // Adding it leaves the whole part in the lowest bits.
  x = x < -kFarthest ? -kFarthest : x;
  x = x > kFarthest ? kFarthest : x;
  const float rounded = x * 1.44269504F + kRounder;
  const float twos = rounded - kRounder;
  const float r = x - twos * 0.693359375F + twos * 2.12194440e-4F;
  const float series =
      1 + r * (1 + r * (0.5F + r * (1.0F / 6 + r * (1.0F / 24 + r * (1.0F / 120 + r / 720)))));
  return series * std::bit_cast<float>((std::bit_cast<std::uint32_t>(rounded) + 127) << 23);
}

inline float quick_tanh(float x) { return 1 - 2 / (quick_exp(2 * x) + 1); }

}  // namespace wend
