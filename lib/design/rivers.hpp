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

}  // namespace wend
