#pragma once

#include "plan/links.hpp"

namespace wend {

/// Routes links over the terrain within the grade limit, and prices them. Those that find no way
/// or would cross a motorway are left out.
std::vector<Project> draw_candidates(std::span<const CandidateLink> links, const Costing& costing,
                                     const RoadGraph& roads, const PlanOptions& options);

}  // namespace wend
