#pragma once

#include <span>
#include <string>
#include <vector>

#include "access/ground.hpp"
#include "grid/people.hpp"
#include "search/search.hpp"

namespace wend {

/// A proposed road.
struct PlannedRoad {
  std::string name;
  std::vector<Way> ways;
};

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

/// Weighs proposals against the times of today. Each takes a search of only the cells that it
/// helps.
class Planner {
 public:
  Planner(const Ground& ground, std::span<const PlannedRoad> proposals);

  /// `today` is a finished search of the surface, which is as it was afterwards.
  std::vector<Gain> gains(Surface& surface, const Search& today, const People& people,
                          double limit_minutes) const;

  /// The times once all are built, which they stay on the surface.
  Search build_all(Surface& surface, const Search& today) const;

 private:
  Frame frame_;
  std::vector<double> lengths_km_;
  std::vector<std::vector<WayCell>> cells_;
};

}  // namespace wend
