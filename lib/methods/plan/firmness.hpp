#pragma once

#include "plan/programme.hpp"

namespace wend {

/// For each step of a programme, in how many of some runs with other speeds and prices its project,
/// or one on nearly the same line, is chosen again. Each run weighs the chosen projects against
/// their nearest rivals.
std::vector<int> times_chosen(const StudyInputs& study, std::span<const Project> candidates,
                              const Programme& programme, const PlanOptions& options, int runs,
                              std::uint64_t seed, const Team& team);

}  // namespace wend
