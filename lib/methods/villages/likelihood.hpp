#pragma once

#include "grid/terrain.hpp"

namespace wend {

/// How much some ground is like that of real villages, from its heights alone. It favours ground
/// that is low for the region, lies below its surroundings and stands in rugged country.
class Likelihood {
 public:
  explicit Likelihood(const Terrain& terrain);

  /// Log odds, up to a constant. The point must be on the terrain.
  float at(Point p) const { return scores_[frame_.cell_at(p)]; }

 private:
  Frame frame_;
  Grid<float> scores_;
};

}  // namespace wend
