// For scripts/fit-constants, which loads it before the library: a variable of the environment named
// like a fitted constant then stands for that constant.
#include <cstdlib>

#include "core/fitted.hpp"

double wend::fitted(const char* name, double value) {
  const char* trial = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets one.
  return trial == nullptr ? value : std::strtod(trial, nullptr);
}
