#pragma once

#include "grid/neighbourhood.hpp"
#include "read/region.hpp"
#include "tools/requests.hpp"

namespace wend {

void add_parameters(JobParameters& all, TravelRules& travel);

/// What the requests of all jobs that time travel over roads and ground have in common.
template <class Request>
RegionFiles region_files_of(const Request& request) {
  const TravelRules& travel = request.travel;
  return {.terrain = request.terrain.path(),
          .facilities = request.facilities.path(),
          .cover = travel.cover.path(),
          .roads = request.roads.path(),
          .speeds = travel.speeds.path(),
          .people = people_source(request.people, request.population_field),
          .closed = travel.closed.path(),
          .filter = {travel.classes, travel.class_field},
          .wading_depth_m = travel.wading_depth_m,
          .xy = travel.xy,
          .kinds = travel.kinds,
          .wait_minutes = travel.wait_minutes,
          .vehicle_percent = travel.vehicle_share_percent,
          .closing_depth_m = travel.closing_depth_m};
}

Neighbourhood neighbourhood_of(const TravelRules& travel);

/// What every figure assumes about vehicles. It also notes the rules that were given in vain.
Summary assumptions_of(const JobRun& job, const RegionFiles& files);

}  // namespace wend
