#pragma once

#include <string>

#include "tools/study_steps.hpp"

namespace wend {

/// The summary of a study's step. If the user has changed its file, that says what the file now
/// holds.
Summary current_summary(const StudySteps& steps, const std::string& name);

}  // namespace wend
