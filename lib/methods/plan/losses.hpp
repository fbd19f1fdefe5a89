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

/// Where one-way rules forbid the shortest way round, traffic may still be led along it at a
/// walking pace. So an arc of a roundabout costs its users a minute, and not a change of vehicle.
void allow_contraflow(std::span<Loss> losses, std::span<const double> detours_m,
                      std::span<const double> legal_m);

}  // namespace wend
