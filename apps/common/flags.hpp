// The library names parameters, and a tool's user knows them as flags.
#pragma once

#include "common/tool.hpp"

namespace wend {

/// Spells `cell_size` as --cell-size, and `terrain.cell_size` as that flag of wend terrain.
std::string with_flags(const std::string& text);

/// As `with_flags`, for one tool's user. It also says whose a flag is if this tool lacks it.
std::string spelled_for(const Tool& tool, const std::string& text);

/// The command that has a tool run its job with these parameters, as a shell would read it.
std::string command_for(const Tool& tool, const JobParameters& given);

}  // namespace wend
