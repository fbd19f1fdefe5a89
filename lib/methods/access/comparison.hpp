#pragma once

#include "access/coverage.hpp"
#include "access/travellers.hpp"

namespace wend {

/// A party's minutes to the nearest facility, which outlast their map. Closed ground is unreached.
struct PartyMinutes {
  double fraction;
  Grid<float> cells;
  std::vector<float> homes;
};
std::vector<PartyMinutes> minutes_of(const TravelMap& map, const Search& search);

/// What changes from one set of times to another: for everyone, and then in each zone.
std::vector<Change> compare(const TravelMap& map, const Search& any,
                            std::span<const PartyMinutes> before,
                            std::span<const PartyMinutes> after, double limit_minutes,
                            std::span<const Zone> zones);

/// The sum of some people in all, and then in each zone. `any` is a finished search of the map.
std::vector<double> totals_of(const TravelMap& map, const Search& any, const People& people,
                              std::span<const Zone> zones);

}  // namespace wend
