#pragma once

// For this folder only.
#include <ogrsf_frmts.h>

#include "geometry/layer.hpp"

namespace wend {

/// Adds every part of a geometry to the feature, with curves made of straights.
void add_geometry(const OGRGeometry& geometry, Feature& feature);

}  // namespace wend
