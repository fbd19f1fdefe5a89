#pragma once

#include "access/clients.hpp"
#include "core/parallel.hpp"
#include "locate/goal.hpp"
#include "locate/problem.hpp"

namespace wend {

/// The problem of choosing among a map's facilities after the first `existing` ones. `today` has
/// each client's minutes to those first ones.
///
/// A candidate is searched only where it is nearer than today's facilities, and only until it has
/// reached several times a site's share of the people. Beyond that its times are estimated. Many
/// clients are gathered into groups.
LocationProblem location_problem(const TravelMap& map, std::size_t existing,
                                 std::span<const float> today, const LocateOptions& options,
                                 const Team& team);

}  // namespace wend
