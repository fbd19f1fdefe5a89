#pragma once

#include "read/towns.hpp"

namespace wend {

/// The towns of a towns file as they are, on this terrain or not; any other file with the defaults.
std::vector<Town> load_towns(const std::string& source, const Terrain& terrain);

}  // namespace wend
