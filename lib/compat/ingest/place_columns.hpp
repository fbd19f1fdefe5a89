// The released name of this header.
#pragma once

#include "read/places.hpp"
#include "recognise/place_columns.hpp"
