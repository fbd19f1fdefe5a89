#pragma once

#include <vector>

#include "grid/terrain.hpp"

namespace wend {

/// The clusters of houses in a terrain's settlement band, each at its densest built cell and with
/// the people who live nearest to it. A long row of houses is several.
std::vector<Town> find_hamlets(const Terrain& terrain);

}  // namespace wend
