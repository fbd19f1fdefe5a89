#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

namespace wend {

/// The work failed. The message names the file or feature, the problem and the remedy.
class Error : public std::runtime_error {
 public:
  template <class... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// The request itself is wrong, whatever the files hold.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// The job was asked to stop, and has left no output.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("the job was cancelled") {}
};

}  // namespace wend
