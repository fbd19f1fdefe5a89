// The released name of this header.
#pragma once

#include "recognise/role.hpp"
