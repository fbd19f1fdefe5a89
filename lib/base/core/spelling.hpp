// Internal: may change in any release.
#pragma once

#include <string>
#include <vector>

namespace wend {

/// "; did you mean 'X'?" for the nearest of the known words, or nothing if none is near.
std::string did_you_mean(const std::string& word, const std::vector<std::string>& known,
                         const std::string& prefix = "");

}  // namespace wend
