#pragma once

#include "geometry/shapes.hpp"

namespace wend {

/// An area cut by parallel lines, evenly spaced, into the chords that lie inside it.
class Hatching {
 public:
  /// From where to where along its line, in metres.
  using Chord = std::pair<double, double>;

  Hatching(const Area& area, double angle_rad, int lines);

  double spacing_m() const { return spacing_m_; }
  Lines chords() const;

  /// Moves a point of the area along the lines. Where it would leave the area, it goes on in the
  /// next chord, and after the last in the first. So the area is mapped onto itself and no part of
  /// it is crowded or left empty. The opposite distance moves it back.
  Point slide(Point p, double metres) const;

 private:
  Point along_;
  double first_m_ = 0;  ///< Where the first line's strip begins, across the lines.
  double spacing_m_ = 0;
  std::vector<std::vector<Chord>> chords_;  ///< Of each line, in order.
};

}  // namespace wend
