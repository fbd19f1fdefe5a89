#pragma once

#include <string>

#include "access/speeds.hpp"

namespace wend {

/// A class as `Speeds` knows it.
std::string class_key(const std::string& text);

}  // namespace wend
