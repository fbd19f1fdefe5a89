#pragma once

#include <wend/context.hpp>

#include "core/parallel.hpp"
#include "run/parameter.hpp"

namespace wend {

/// What one of Wend's own tools adds to a context. Such a job is all that its process does, so the
/// process's memory counts against the cap.
struct FrontEnd {
  virtual ~FrontEnd() = default;

  Team team;
  std::string settings_file;  ///< From which the request was read, if from any.

  /// Is told of each parameter that has no effect `when`, and whether its value is not the default.
  /// Only the front end knows whether the user gave the default.
  virtual void note_unused(const std::string& name, const std::string& when,
                           bool differs) const = 0;

  /// Is told of each of a study's steps, with those of its parameters that were set. Returns how
  /// the user could run that step alone.
  virtual std::string announce_step(const JobParameters& given, bool is_current) const = 0;
  /// Runs a step, and tells its notes and errors as that job's.
  virtual Dataset run_step(const std::string& job, const Context& context,
                           const std::function<Dataset(const Context&)>& step) const = 0;
};

}  // namespace wend
