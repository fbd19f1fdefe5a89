#pragma once

#include "grid/terrain.hpp"

namespace wend {

/// Grades are compared over this length, in which a DEM's roughness counts for little.
constexpr double kStretchM = 300;

/// Of the stretches of some lines, by the ground's heights at their ends.
struct Grades {
  double above_10 = 0;  ///< The share that is steeper than 10%.
  double above_15 = 0;
};
Grades grades_of(const Terrain& terrain, const Lines& lines);

/// The steepest grade of the ground in percent, over a cell's length from any point of a line.
double steepest_anywhere(const Terrain& terrain, const Line& line);

}  // namespace wend
