// The released name of this header.
#pragma once

#include "read/population_raster.hpp"
