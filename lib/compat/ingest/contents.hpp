// The released name of this header.
#pragma once

#include "recognise/contents.hpp"
