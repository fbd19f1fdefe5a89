// The released name of this header.
#pragma once

#include "recognise/raster_layer.hpp"
