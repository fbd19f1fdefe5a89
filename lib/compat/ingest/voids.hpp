// The released name of this header.
#pragma once

#include "prepare/voids.hpp"
