#pragma once

#include "read/speeds.hpp"

namespace wend {

/// A table as AccessMod's, with the columns class, speed in km/h, mode and perhaps label. A label
/// serves as a second name of its class.
Speeds read_speeds(const std::string& source);

}  // namespace wend
