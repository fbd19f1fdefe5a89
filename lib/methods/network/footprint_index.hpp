#pragma once

#include <set>

#include "geometry/segment_index.hpp"

namespace wend {

/// Finds the footprints that are near a place or a line. They must outlive this.
class FootprintIndex {
 public:
  explicit FootprintIndex(const Area& footprints);

  const Polygon& footprint(std::size_t number) const { return footprints_[number]; }

  /// The numbers of all whose bounds meet the box, and perhaps of others.
  std::set<std::size_t> near(const Box& box) const;

  /// The distance to the nearest wall, up to `limit_m`; zero inside a building.
  double clearance_m(Point p, double limit_m) const;

  /// The numbers of those whose walls the line passes through.
  std::set<std::size_t> crossed_by(const Line& line) const;

 private:
  const Area& footprints_;
  std::vector<std::size_t> owners_;  ///< Of the walls' lines.
  SegmentIndex walls_;
  SegmentIndex spans_;  ///< Rows across each footprint's bounds, so that its inside is found too.
};

}  // namespace wend
