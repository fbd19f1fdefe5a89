#pragma once

#include "cost/travel.hpp"
#include "tools/requests.hpp"

namespace wend {

void add_parameters(JobParameters& all, StepPricing& step, Neighbours usual_neighbours);

/// The word of a job's usual cost, for which a table stands in.
std::string usual_cost(const StepPricing& step, TravelCost cost);

/// For each cost that is named, and last for the table if there is one. It also notes the options
/// that none of them uses.
std::vector<TravelOptions> travel_options_of(const JobRun& job, std::span<const TravelCost> costs,
                                             const StepPricing& step);

}  // namespace wend
