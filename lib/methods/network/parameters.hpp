#pragma once

#include "network/build.hpp"

namespace wend {

/// A number that shapes a network: a flag of the tools, and something that calibration may vary.
struct Parameter {
  const char* name;
  const char* method;
  double* value;
  const char* unit;
  const char* help;
  double least;
  double most;
  double fit_low = 0;  ///< The range that calibration searches; it leaves the value alone if empty.
  double fit_high = 0;
};

/// Each points into `options`.
std::vector<Parameter> parameters_of(NetworkOptions& options);

/// Such as "with `method` tree", if the other options leave a parameter without effect; else empty.
std::string why_idle(const Parameter& parameter, const NetworkOptions& options);

}  // namespace wend
