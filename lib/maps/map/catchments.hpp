#pragma once

#include "grid/grid.hpp"
#include "io/provenance.hpp"
#include "style/style.hpp"

namespace wend {

/// Classes for a band of the nearest facility's number, each named after its facility in the file's
/// summary. Catchments that touch have different colours, as far as there are enough.
Ramp catchments(const Grid<float>& nearest, const Metadata& metadata);

}  // namespace wend
