#pragma once

#include <vector>

#include "grid/terrain.hpp"

namespace wend {

struct WetOrDry {
  Line line;
  bool wet = false;
};

/// A line in its dry stretches, and those that run for over `least_m` across water that fills cells
/// and has no crossing yet.
std::vector<WetOrDry> cut_at_shores(const Terrain& terrain, const Line& line, double least_m);

}  // namespace wend
