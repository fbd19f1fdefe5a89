// Internal: may change in any release.
#pragma once

#include "graph/network.hpp"

namespace wend {

/// Whether a cell can go without parting its neighbours, opening a hole or shortening a line.
bool removable(const Grid<std::uint8_t>& kept, Cell c);

/// Smooth, noded lines through cells that form lines one cell wide. None enters a cell where
/// `ground` has no value.
std::vector<Road> trace_lines(const Frame& frame, const Grid<std::uint8_t>& kept,
                              Grid<float> ground);

}  // namespace wend
