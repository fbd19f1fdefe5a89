#pragma once

#include "cost/travel.hpp"
#include "run/job_run.hpp"

namespace wend {

void add_parameters(JobParameters& all, StepPricing& step, TravelCost usual_cost,
                    Neighbours usual_neighbours);

TravelOptions travel_options_of(const StepPricing& step);

void note_idle(const JobRun& job, const TravelOptions& options);

}  // namespace wend
