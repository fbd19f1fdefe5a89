#include "tools/travel_rules.hpp"

namespace wend {

void add_parameters(JobParameters& all, TravelRules& travel) {
  all.add("cover", &travel.cover);
  all.add("speeds", &travel.speeds);
  all.add("closed", &travel.closed);
  all.add("kinds", &travel.kinds);
  all.add("wait", &travel.wait_minutes).range(0, 1e4);
  all.add("vehicle_share", &travel.vehicle_share_percent).range(0, 100);
  all.add("closing_depth", &travel.closing_depth_m).range(0, 1000);
  all.add_choice("neighbours", travel.neighbours);
  all.add("open_corners", &travel.open_corners);
  all.add("wading_depth", &travel.wading_depth_m);
  all.add("classes", &travel.classes);
  all.add("class_field", &travel.class_field);
  all.add("xy", &travel.xy);
}

Neighbourhood neighbourhood_of(const TravelRules& travel) {
  Neighbourhood steps = Neighbourhood::named(word_for(travel.neighbours));
  steps.open_corners = travel.open_corners;
  return steps;
}

Summary assumptions_of(const JobRun& job, const RegionFiles& files) {
  const bool rides = !(files.roads + files.plan).empty();
  job.no_effect(!rides, "wait vehicle_share", "without `roads`");
  job.no_effect(files.closed.empty(), "closing_depth", "without `closed`");
  if (!rides) return {};
  return Summary()
      .add("vehicle_share", files.vehicle_percent)
      .add("wait_minutes", files.wait_minutes);
}

}  // namespace wend
