#include "prepare/gates.hpp"

#include <set>

#include "geometry/segment_index.hpp"
#include "grid/thin_lines.hpp"

namespace wend {

void open_gates(const Frame& frame, const Line& gates, const Lines& walls,
                Grid<std::uint8_t>& closed) {
  constexpr double kOnTheWallM = 10;
  const SegmentIndex index(walls, frame.cell_size);
  const Grid<std::uint8_t> before = gates.empty() ? Grid<std::uint8_t>() : closed;
  for (const Point gate : gates) {
    const auto wall = index.nearest(gate, kOnTheWallM);
    if (!wall || wall->segment->from == wall->segment->to) continue;
    const Point along = wall->segment->to - wall->segment->from;
    const Point across = left_of(along) * (1 / norm(along));
    const Line span{wall->point - across * 0.01, wall->point + across * 0.01};
    const Path cells = span_cells(frame, span, [&](Cell c) { return before.get(c, 1) == 0; });
    if (cells.empty()) continue;
    const Line way{frame.centre(cells.front()), frame.centre(cells.back())};
    std::set<Point> met;
    index.near(bounds(way), [&](const SegmentIndex::Segment& s) {
      const Point a = wall->point - across * distance(wall->point, way[0]);
      const Point b = wall->point + across * distance(wall->point, way[1]);
      if (const auto t = meeting(a, b, s.from, s.to);
          t && distance(between(a, b, *t), wall->point) > kOnTheWallM)
        met.insert(between(a, b, *t));
    });
    if (met.empty())
      for (const Cell c : cells) closed[c] = 0;
  }
}

}  // namespace wend
