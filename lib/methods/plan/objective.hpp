#pragma once

#include <memory>

#include "access/travellers.hpp"
#include "core/parallel.hpp"
#include "plan/project.hpp"

namespace wend {

/// What building some more projects would add to those that are built.
struct Scenario {
  Selection built;
  Selection more;
  bool seeks_partners = false;
};

struct Benefit {
  double gain = 0;
  /// On request: other projects that these make more useful, the likeliest first; then negative.
  std::array<std::int32_t, 4> partners{-1, -1, -1, -1};
};

/// Answers trials, from any thread. An answer depends on nothing but its trial.
using Objective = std::function<Benefit(const Scenario&)>;

/// Weighs by travel times. The projects are the map's proposals, and all must outlive the
/// objective.
Objective objective_by_times(const TravelMap& map, const Search& today,
                             const Travellers& travellers, Goal goal);

/// The people, by cells and towns, who are not near an all-season road today.
struct Remote {
  Line places;
  std::vector<double> people;
};
Remote remote_people(const Frame& frame, const People& people, const Grid<std::uint8_t>& marks);

/// Weighs by the remote people who come to be near a road.
Objective objective_by_nearness(const Remote& remote, std::span<const Project> projects);

/// Answers many trials on all threads and processes. Each gets all the answers.
std::vector<Benefit> try_all(const Objective& objective, std::span<const Scenario> trials,
                             const Team& team);

}  // namespace wend
