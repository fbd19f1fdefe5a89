#pragma once

#include "alignment/grade_line.hpp"

namespace wend {

using Pegging = GradeLineParameters;

}  // namespace wend
