#pragma once

#include "calibrate/calibrate.hpp"

namespace wend {

using Proving = SpatialHoldOut;

}  // namespace wend
