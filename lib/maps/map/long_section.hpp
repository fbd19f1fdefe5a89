#pragma once

#include "alignment/alignment.hpp"

namespace wend {

/// A PNG of the ground and the road by chainage, one panel for each road.
std::string draw_long_sections(const std::vector<Alignment>& roads);

}  // namespace wend
