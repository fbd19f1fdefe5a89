#pragma once

#include <limits>

namespace wend {

constexpr double kUnlimitedBytes = std::numeric_limits<double>::infinity();

/// What `ulimit -v` allows, which files that are mapped count against too.
double address_space();

/// The least of that, the machine's free memory and the container's limit.
double system_memory_limit();

}  // namespace wend
