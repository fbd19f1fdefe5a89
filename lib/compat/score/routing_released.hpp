#pragma once

#include "score/routing.hpp"

namespace wend {

/// A graph of lines that may share no vertices: they are joined where they cross, and each loose
/// end to the other roads within `gap_m`.
Network routable(const Lines& lines, double gap_m);

}  // namespace wend
