// The released name of this header.
#pragma once

#include "read/grid_choice.hpp"
