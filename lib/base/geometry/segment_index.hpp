#pragma once

#include <cstdint>
#include <functional>

#include "geometry/shapes.hpp"

namespace wend {

/// Finds the segments of a set of lines that are near a place. Keeps no reference to the lines.
class SegmentIndex {
 public:
  struct Segment {
    Point from;
    Point to;
    std::uint32_t line;
    std::uint32_t vertex;  ///< Of `from`, in its line.
  };
  struct Hit {
    const Segment* segment;
    Point point;
  };

  /// `scale` is the reach of a typical query. A line of one point counts as a segment.
  SegmentIndex(const Lines& lines, double scale);

  /// Visits every segment that meets the box, some more than once, and some others.
  template <class Visit>
  void near(const Box& box, Visit visit) const {
    for_each_bin(box, [&](std::size_t bin) {
      for (std::size_t i = firsts_[bin]; i < firsts_[bin + 1]; ++i) visit(segments_[members_[i]]);
    });
  }

  /// Whether `test` holds for any of the segments that `near` would visit. It stops at the first.
  template <class Test>
  bool any_near(const Box& box, Test test) const {
    bool found = false;
    for_each_bin(box, [&](std::size_t bin) {
      for (std::size_t i = firsts_[bin]; !found && i < firsts_[bin + 1]; ++i)
        found = test(segments_[members_[i]]);
    });
    return found;
  }

  std::optional<Hit> nearest(Point p, double limit = kInfinity) const;

 private:
  template <class Visit>
  void for_each_bin(const Box& box, Visit visit) const {
    const Box part = box.overlap(extent_);
    if (part.empty()) return;
    const auto bin = [&](double offset) { return static_cast<std::size_t>(offset / size_); };
    const Point low = part.low - extent_.low;
    const Point high = part.high - extent_.low;
    for (std::size_t y = bin(low.y); y <= bin(high.y); ++y)
      for (std::size_t x = bin(low.x); x <= bin(high.x); ++x) visit(y * columns_ + x);
  }

  Box extent_;
  double size_ = 1;
  std::size_t columns_ = 0;
  std::vector<Segment> segments_;
  std::vector<std::uint32_t> firsts_;  ///< Of each bin, among the members.
  std::vector<std::uint32_t> members_;
};

/// So many lines, of which those are empty that are plainly out of reach of all the places. An
/// index of the rest is quick to make.
Lines lines_near(std::size_t count, const std::function<const Line&(int)>& line_of,
                 const Line& places, double reach_m);

}  // namespace wend
