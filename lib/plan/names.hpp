#pragma once

#include "grid/terrain.hpp"
#include "plan/project.hpp"

namespace wend {

/// Names the projects that have no name after the places nearest to their ends, each differently.
void name_projects(std::span<Project> projects, std::span<const Town> places);

}  // namespace wend
