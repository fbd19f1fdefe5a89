// Internal: may change in any release.
#pragma once

#include <limits>
#include <string>
#include <vector>

namespace wend {

/// What was read from a file, so that a wrong guess shows at once.
struct Input {
  std::string file;
  std::string role;
  std::string read;  ///< Which members, layers, bands or columns.
  std::string unit{};
  double least = std::numeric_limits<double>::quiet_NaN();
  double most = std::numeric_limits<double>::quiet_NaN();
};

/// Replaces an earlier record of the same file, role and part.
void record_input(const Input& input);
std::vector<Input> recorded_inputs();

}  // namespace wend
