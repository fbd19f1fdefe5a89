#pragma once

#include "access/gain.hpp"
#include "access/travel_map.hpp"

namespace wend {

/// What a change to the roads does for people. Losses are negative.
struct Change {
  double person_minutes = 0;  ///< Saved.
  double brought_within = 0;  ///< People, within the limit.
  double newly_reached = 0;
  /// The part of the person-minutes that rests on the day which is counted for reaching nothing.
  double of_the_unreached = 0;

  /// Adds some people whose minutes change. Those of `today` set what reaching nothing counts as.
  void add(double people, float today, float before, float after, float limit);
  Change operator-(const Change& other) const {
    return {person_minutes - other.person_minutes, brought_within - other.brought_within,
            newly_reached - other.newly_reached, of_the_unreached - other.of_the_unreached};
  }
};

/// Weighs searches to the facilities against each other by the people of a travel map. Someone who
/// can reach nothing counts as kUnreachedMinutes away, or as far as they are today if that is more.
class Travellers {
 public:
  /// The map and today's finished search must outlive it.
  Travellers(const TravelMap& map, const Search& today, double limit_minutes);

  /// `after` must have taken the costs of `before`, and only what changed since is looked at.
  Change change(const Search& before, const Search& after) const;

  /// The people of a cell's state, without those of the towns.
  float living_at(Index state) const { return state < spread_.size() ? spread_[state] : 0; }

 private:
  static constexpr Index kBlock = 64;

  struct Home {
    const SnappedLocation* location;
    double people;
    float today;
  };

  const TravelMap& map_;
  const Search& today_;
  float limit_;
  LargeVector<float> spread_;
  std::vector<Home> all_homes_;
  std::vector<std::pair<Index, std::uint32_t>>
      homes_;  ///< Each under the blocks of its connectors, in order.
};

/// The minutes of each home of a party to its nearest facility.
std::vector<float> minutes_of_homes(const TravelMap& map, const Search& search,
                                    const TravelMap::Party& party);

}  // namespace wend
