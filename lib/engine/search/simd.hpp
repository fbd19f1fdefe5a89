#pragma once

#include <string>

namespace wend {

/// Caps the vector instructions of all later searches at one of Highway's targets, such as "avx2"
/// or "sse4", in any case. The environment variable WEND_SIMD does the same.
void limit_instructions(const std::string& target);

/// The name of the target that the searches use.
std::string instructions_in_use();

}  // namespace wend
