#pragma once

#include <cmath>

#include "grid/grid.hpp"

namespace wend {

enum class Mode { kWalking, kBicycling, kMotorized };

struct Speed {
  double kmh = 0;  ///< On level ground; zero is closed.
  Mode mode = Mode::kWalking;

  bool operator==(const Speed&) const = default;
};

/// A rider's pace is stored this many times too large, which no real pace is.
constexpr float kRiderScale = 0x1p60F;
constexpr float kLeastRider = 0x1p30F;
constexpr float kMinutesAtOneKmh = 0.06F;  ///< For a metre.

/// Minutes a metre and the mode, in one number: negative on foot, and scaled up on a bicycle.
/// kNoData is closed.
inline float pace_of(Speed speed) {
  constexpr double kSlowestKmh = 1e-6;
  if (!(speed.kmh >= kSlowestKmh)) return kNoData;
  const auto minutes = static_cast<float>(kMinutesAtOneKmh / speed.kmh);
  return speed.mode == Mode::kWalking     ? -minutes
         : speed.mode == Mode::kBicycling ? kRiderScale * minutes
                                          : minutes;
}

/// The minutes a metre on level ground.
inline float level_minutes(float pace) {
  return pace > kLeastRider ? pace / kRiderScale : std::abs(pace);
}

}  // namespace wend
