#pragma once

#include "plan/programme.hpp"

namespace wend {

/// Some rasters spread a few people over all the land. This marks the projects that would serve
/// hardly anyone but such people where the map shows no settlement, and returns how many those
/// people are. It marks none if the map has too few buildings to go by. The study is left as it
/// was.
double mark_projects_for_empty_land(StudyInputs& study, std::span<const Town> places,
                                    std::span<Project> projects, const PlanOptions& options,
                                    const Team& team);

}  // namespace wend
