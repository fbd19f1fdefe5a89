#pragma once

#include "plan/ideas.hpp"

namespace wend {

/// Routes ideas over the terrain within the grade limit, and prices them. Those that find no way
/// or would cross a motorway are left out.
std::vector<Project> draw_candidates(std::span<const Idea> ideas, const Costing& costing,
                                     const RoadGraph& roads, const PlanOptions& brief);

}  // namespace wend
