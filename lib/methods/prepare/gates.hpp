#pragma once

#include "grid/frame.hpp"

namespace wend {

/// Opens the shortest way through the walls at each gate, and none through a second wall behind.
void open_gates(const Frame& frame, const Line& gates, const Lines& walls,
                Grid<std::uint8_t>& closed);

}  // namespace wend
