// The released name of this header.
#pragma once

#include "recognise/place_columns.hpp"
