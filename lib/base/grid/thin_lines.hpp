// Internal: may change in any release.
#pragma once

#include <functional>

#include "grid/frame.hpp"

namespace wend {

// Lines narrower than a cell, kept whole on a grid.

using OpenCell = std::function<bool(Cell)>;

/// The cells of a line within the frame, each sharing a side with the one before.
Path solid_trace(const Frame& frame, const Line& line);

/// The cells for a road. Where it shares cells with a river or a wall that it runs beside, it steps
/// aside onto its own bank. So the only cells that are not `open` are those of its crossings.
Path keep_to_bank(const Frame& frame, const Line& line, const OpenCell& open);

/// Whether a cell lies between two open ones, as a wall's does.
bool lies_between(Cell c, const OpenCell& open);

/// 1 where `values` is on a long line, at most 2 x `radius` cells wide, that is well below the
/// values beside it; or with `high`, well above them. Lines are at least `least_length` cells long.
Grid<std::uint8_t> find_lines(const Grid<float>& values, int radius, int least_length, bool high);

/// The cells of a bridge, tunnel or ferry, carried on at each end to the first cell that is `open`
/// if that is near. A cell is often wider than the span.
Path span_cells(const Frame& frame, const Line& line, const OpenCell& open);

/// Gives the cells of a span that have no height one between those of its ends, and returns them.
/// None if either end has no height.
Path raise_span(Grid<float>& heights, const Path& cells);

}  // namespace wend
