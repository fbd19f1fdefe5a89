#pragma once

#include "design/costing.hpp"

namespace wend {

/// The line moved aside, by up to some tens of metres, wherever that saves the buildings that
/// it would take. It keeps its ends.
Line dodge_buildings(const Costing& costing, const Line& line);

}  // namespace wend
