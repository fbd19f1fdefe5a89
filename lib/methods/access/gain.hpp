#pragma once

namespace wend {

/// What one proposal would change if it alone were built.
struct Gain {
  double km = 0;
  double brought_within = 0;  ///< People.
  double newly_reached = 0;
  double person_minutes = 0;

  double per_km() const { return km > 0 ? person_minutes / km : 0; }
};

/// In person-minutes, someone who could reach nothing before counts as having been a day away.
constexpr float kUnreachedMinutes = 24 * 60;

}  // namespace wend
