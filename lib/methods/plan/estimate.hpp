#pragma once

#include "design/costing.hpp"
#include "plan/project.hpp"

namespace wend {

/// Gives a project its quantities and price, and calls it a bridge if that is most of the work.
void estimate(Project& project, const Costing& costing);

}  // namespace wend
