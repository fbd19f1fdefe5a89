#pragma once

#include "grid/terrain.hpp"

namespace wend {

/// The peaks of a grid of people, at least `spacing_m` apart, each with the people nearest to it.
std::vector<Town> centres_of(const Terrain& terrain, const Grid<float>& people, double spacing_m);

}  // namespace wend
