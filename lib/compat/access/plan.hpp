#pragma once

#include <span>
#include <string>
#include <vector>

#include "access/gain.hpp"
#include "access/ground_released.hpp"
#include "grid/people.hpp"
#include "search/search.hpp"

namespace wend {

/// A proposed road.
struct PlannedRoad {
  std::string name;
  std::vector<Way> ways;
};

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
