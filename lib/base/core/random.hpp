#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace wend {

/// SplitMix64. Unlike the standard distributions, it gives the same numbers on every platform.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  /// A stream that depends only on the seed and a place.
  Random(std::uint64_t seed, std::int64_t x, std::int64_t y) : state_(seed) {
    state_ = next() ^ static_cast<std::uint64_t>(x);
    state_ = next() ^ static_cast<std::uint64_t>(y);
  }

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  /// In [low, high).
  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(next() >> 11) * 0x1p-53;
  }

  template <class Integer>
  Integer below(Integer count) {
    return static_cast<Integer>(next() % static_cast<std::uint64_t>(count));
  }

 private:
  std::uint64_t state_;
};

/// A hash that no platform changes; no defence against an adversary.
inline std::uint64_t hash_of(std::string_view text) {
  std::uint64_t hash = 0;
  for (const char c : text) hash = Random(hash + static_cast<unsigned char>(c)).next();
  return hash;
}

}  // namespace wend
