#pragma once

#include <optional>

#include "access/gain.hpp"
#include "geometry/shapes.hpp"

namespace wend {

/// What new facilities are chosen for.
struct LocateOptions {
  int count = 1;
  /// If there is one, for the most people within it; otherwise for the fewest person-minutes.
  std::optional<double> limit_minutes{};
  double capacity = kInfinity;
  /// What it counts as to reach nothing.
  double unreached_minutes = kUnreachedMinutes;

  /// Of a person who is so many minutes away, and `today` without any new facility.
  double cost_of(double minutes, double today) const {
    if (limit_minutes) return std::min(minutes, today) <= *limit_minutes ? 0 : 1;
    return std::min(minutes, today < kInfinity ? today : unreached_minutes);
  }
};

}  // namespace wend
