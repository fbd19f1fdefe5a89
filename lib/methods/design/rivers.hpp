#pragma once

#include "design/gullies.hpp"
#include "geometry/segment_index.hpp"

namespace wend {

/// The `size` of a gully that no map shows. It needs a culvert, and no room above it.
constexpr float kGully = 0.25;

/// Water that is narrower than the cells.
struct Watercourse {
  float size = 0;     ///< 1 for a river, `kStream` or `kGully`; zero for none.
  float width_m = 0;  ///< Of a river.
};

struct Waterway {
  Line line;
  Watercourse water;
};

/// The watercourses as lines. A road may run beside one in the same cells, and crosses it only
/// where it crosses the line.
class Rivers {
 public:
  /// The `waterways` as they are drawn; the terrain's other ones, through a point in each cell; and
  /// the gullies that neither shows.
  Rivers(const Terrain& terrain, const std::vector<Waterway>& waterways,
         const std::vector<Gully>& gullies);

  bool empty() const { return courses_.empty(); }
  /// The largest that a step crosses.
  Watercourse crossed(Point a, Point b) const;

  /// Visits each step of those that need a bridge, with its width.
  template <class Visit>
  void for_each_river(Visit visit) const {
    constexpr double kAnywhere = 1e12;
    index_.near(Box{{}, {}}.grown(kAnywhere), [&](const SegmentIndex::Segment& s) {
      if (courses_[s.line].size > kStream) visit(Line{s.from, s.to}, courses_[s.line].width_m);
    });
  }

  /// Assumed where no width is known.
  static constexpr float kUsualWidthM = 20;

 private:
  Lines mapped_lines(const Terrain& terrain, const std::vector<Waterway>& waterways);
  Lines with_gullies(Lines lines, const Terrain& terrain, const std::vector<Gully>& gullies);

  std::vector<Watercourse> courses_;
  SegmentIndex index_;
};

}  // namespace wend
