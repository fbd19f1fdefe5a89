#include "grid/grades.hpp"

#include <algorithm>
#include <cmath>

namespace wend {

Grades grades_of(const Terrain& terrain, const Lines& lines) {
  Grades grades;
  double total = 0;
  for (const Line& line : lines) {
    const double whole = length(line);
    if (whole == 0) continue;
    const Line ends =
        resample(line, 1.000001 * whole / std::max(1.0, std::round(whole / kStretchM)));
    const double run = whole / static_cast<double>(ends.size() - 1);
    for (std::size_t i = 1; i < ends.size(); ++i) {
      const double slope =
          std::abs(terrain.height_at(ends[i]) - terrain.height_at(ends[i - 1])) / run;
      if (std::isnan(slope)) continue;
      total += run;
      grades.above_10 += slope > 0.10 ? run : 0;
      grades.above_15 += slope > 0.15 ? run : 0;
    }
  }
  return total > 0 ? Grades{grades.above_10 / total, grades.above_15 / total} : grades;
}

double steepest_anywhere(const Terrain& terrain, const Line& line) {
  constexpr std::size_t kParts = 8;
  const double window_m = std::min(terrain.frame.cell_size, kStretchM);
  const Line dense = resample(line, window_m / kParts);
  const std::size_t span = std::min(kParts, dense.size() - 1);
  const double run =
      length(line) * static_cast<double>(span) / static_cast<double>(dense.size() - 1);
  std::vector<double> heights;
  for (const Point p : dense) heights.push_back(terrain.height_at(p));
  double steepest = terrain.steepest_grade(line);
  for (std::size_t i = span; i < dense.size(); ++i)
    steepest = std::fmax(steepest, 100 * std::abs(heights[i] - heights[i - span]) / run);
  return steepest;
}

}  // namespace wend
