#pragma once

#include <functional>

#include "grid/terrain.hpp"

namespace wend {

/// Fills the holes of at most `largest_m2` with the harmonic surface through their rims
/// (Laplace's equation, by successive over-relaxation), and returns
/// how many cells that was. Holes that reach the edge, or whose rim is at sea level, are sea and
/// stay.
std::size_t fill_voids(Terrain& terrain, double largest_m2);

/// Closes the cells at or below a level that are joined to the edge or to nodata.
void remove_sea(Terrain& terrain, double level_m);

/// Interpolates across the strips of nodata that are at most `widest` cells across, have ground on
/// both sides and lie where `seam` says. Returns how many rows and columns cross a wider one that
/// is not at sea level.
std::size_t fill_seams(Grid<float>& heights, int widest, const std::function<bool(Cell)>& seam);

}  // namespace wend
