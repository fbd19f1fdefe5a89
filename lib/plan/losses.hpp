#pragma once

#include "access/travellers.hpp"
#include "core/parallel.hpp"
#include "plan/detours.hpp"

namespace wend {

struct Loss {
  double people = 0;  ///< Who use the link on their way to a facility.
  double cut_off = 0;
  double person_minutes = 0;
};

/// What the failure of each link alone costs the people. It is shut to walkers too, who may still
/// go round over the ground. Only the trips that used it are sought again.
std::vector<Loss> losses_of(const TravelMap& map, std::span<const RoadLink> links,
                            const Team& team);

}  // namespace wend
