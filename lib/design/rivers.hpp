#pragma once

#include "geometry/segment_index.hpp"
#include "grid/terrain.hpp"

namespace wend {

/// The rivers that are narrower than the cells, as lines through their cells' centres. A road may
/// run beside one in the same cells, and crosses it only where it crosses the line.
class Rivers {
 public:
  explicit Rivers(const Terrain& terrain);

  /// The `river` of the largest that a step crosses, or zero.
  float crossed(Point a, Point b) const;

 private:
  Lines lines_of(const Terrain& terrain);

  std::vector<float> sizes_;
  SegmentIndex index_;
};

/// The depth of water that fills a cell; zero for a narrow river.
inline float wide_depth(const Terrain& terrain, Cell c) {
  const float depth = terrain.water_depth.get(c, 0);
  return depth > kShoreDepthM * terrain.river.get(c, 0) ? depth : 0;
}

}  // namespace wend
