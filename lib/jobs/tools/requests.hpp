#pragma once

#include "run/job_run.hpp"

namespace wend {

// Each job's table of parameters stands beside its work, in the file of its name.

JobParameters parameters_of(StudyRequest& request);
JobParameters parameters_of(TerrainRequest& request);
JobParameters parameters_of(TownsRequest& request);
JobParameters parameters_of(NetworkRequest& request);
JobParameters parameters_of(ScoreRequest& request);
JobParameters parameters_of(CalibrateRequest& request);
JobParameters parameters_of(MapRequest& request);
JobParameters parameters_of(WalkRequest& request);
JobParameters parameters_of(ReachRequest& request);
JobParameters parameters_of(AccessRequest& request);
JobParameters parameters_of(PlanRequest& request);
JobParameters parameters_of(LocateRequest& request);
JobParameters parameters_of(DetoursRequest& request);
JobParameters parameters_of(RouteRequest& request);
JobParameters parameters_of(EarthworksRequest& request);
JobParameters parameters_of(VillagesRequest& request);
JobParameters parameters_of(GrowRequest& request);
JobParameters parameters_of(SynthRequest& request);
JobParameters parameters_of(FetchRequest& request);

/// A file of people as the readers take it, with the column that a request names for them.
inline std::string people_source(const Dataset& people, const std::string& population_field) {
  if (population_field.empty()) return people.path();
  if (people.empty()) throw UsageError("`population_field` needs a file of people");
  return people.path() + "|field=" + population_field;
}

}  // namespace wend
