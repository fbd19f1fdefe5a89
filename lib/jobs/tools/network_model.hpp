#pragma once

#include "network/parameters.hpp"
#include "run/job_run.hpp"

namespace wend {

/// A parameter's key in `NetworkModel::parameters`.
std::string name_in_request(const Parameter& parameter);

/// Gives the model a key for every parameter. Throws if it has one that no method knows.
void add_parameters(JobParameters& all, NetworkModel& model);

NetworkOptions network_options_of(const NetworkModel& model);

void note_idle(const JobRun& job, NetworkOptions options);

}  // namespace wend
