#pragma once

#include "access/ground.hpp"

namespace wend {

/// The minutes of a stretch, each way; infinite where there is no way.
struct BothWays {
  float there;
  float back;
};

/// The minutes at a pace (see `pace_of`) over a length and a rise.
float minutes_at(float pace, double length_m, double rise_m);

/// Times straight ways over the ground between points that need not be the centres of cells.
class Walking {
 public:
  explicit Walking(Ground ground)
      : relief_{ground.frame, std::move(ground.heights)}, paces_(std::move(ground.paces)) {}

  const Frame& frame() const { return relief_.frame; }
  bool open(Cell c) const { return !std::isnan(paces_.get(c, kNoData)); }
  /// NaN off the terrain.
  double height_at(Point p) const { return relief_.height_at(p); }

  /// At the pace of each cell on the way; nothing if one is closed.
  std::optional<BothWays> between(Point a, Point b) const;
  /// As `between`, from an open cell's centre to a point in it, or straight across its side in the
  /// next.
  BothWays beside(Cell c, Point p, double height_m) const;
  /// At one cell's pace, or the usual walk if it is closed, whatever lies between.
  BothWays at_pace_of(Cell c, Point a, Point b) const;

  Ground ground() && { return {relief_.frame, std::move(relief_.elevation), std::move(paces_)}; }

 private:
  Terrain relief_;
  Grid<float> paces_;
};

}  // namespace wend
