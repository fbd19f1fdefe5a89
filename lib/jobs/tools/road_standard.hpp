#pragma once

#include "alignment/standard.hpp"
#include "run/choices.hpp"
#include "run/parameter.hpp"

namespace wend {

void add_parameters(JobParameters& all, RoadKind& road);
void add_parameters(JobParameters& all, DesignRules& rules);

/// The preset, with the request's changes.
RoadStandard road_standard_of(const RoadKind& road, const DesignRules& rules = {});

}  // namespace wend
