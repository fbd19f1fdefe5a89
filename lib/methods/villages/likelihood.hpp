#pragma once

#include "grid/terrain.hpp"

namespace wend {

/// How much some ground is like that of real villages, from its heights alone. It favours ground
/// that is low for the region, lies below its surroundings and stands in rugged country.
class Likelihood {
 public:
  explicit Likelihood(const Terrain& terrain);

  /// Log odds, up to a constant.
  float at(Point p) const {
    return scores_.get(frame_.cell_at(p), std::numeric_limits<float>::lowest());
  }

 private:
  Frame frame_;
  Grid<float> scores_;
};

}  // namespace wend
