#pragma once

#include <string>

#include "access/speeds.hpp"

namespace wend {

/// A table as AccessMod's, with the columns class, speed in km/h, mode and perhaps label. A label
/// serves as a second name of its class.
Speeds read_speeds(const std::string& source);

/// A class as `Speeds` knows it.
std::string class_key(const std::string& text);

}  // namespace wend
