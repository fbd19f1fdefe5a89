// Internal: may change in any release.
#pragma once

#include <string>

#include "prepare/ways.hpp"

namespace wend {

/// As `add_water`, but leaves the file's bridges and ferries to be laid with the other ways.
void read_water(Terrain& terrain, const std::string& source, Ways& ways);

}  // namespace wend
