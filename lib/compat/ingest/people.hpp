// The released name of this header.
#pragma once

#include "read/people.hpp"
