// The released name of this header.
#pragma once

#include "design/engineer.hpp"
