#pragma once

#include <algorithm>
#include <string>

#include "geometry/shapes.hpp"
#include "grid/grid.hpp"

namespace wend {

/// Where a grid of square cells lies, north up, in a metric CRS.
struct Frame {
  int width = 0;
  int height = 0;
  Point top_left;
  double cell_size = 1;
  std::string crs;  ///< WKT.

  double cells() const { return static_cast<double>(width) * height; }
  Box box() const {
    return {top_left - Point{0, height * cell_size}, top_left + Point{width * cell_size, 0}};
  }
  Point centre(Cell c) const { return top_left + Point{c.x + 0.5, -c.y - 0.5} * cell_size; }

  /// In cells from the top left corner, y downwards.
  Point to_grid(Point p) const {
    return {(p.x - top_left.x) / cell_size, (top_left.y - p.y) / cell_size};
  }

  /// The cell under a point, which may be outside the grid.
  Cell cell_at(Point p) const {
    const auto whole = [](double v) {
      const int cut = static_cast<int>(std::abs(v) < 1e9 ? v : -1e9);
      return cut - (v < cut && v > -1e9 ? 1 : 0);
    };
    const Point at = to_grid(p);
    return {whole(at.x), whole(at.y)};
  }

  /// The cells from one corner to the other, which may lie outside the grid.
  Frame part(Cell first, Cell last) const {
    return {last.x - first.x + 1, last.y - first.y + 1,
            top_left + Point{1.0 * first.x, -1.0 * first.y} * cell_size, cell_size, crs};
  }
  /// The part of the frame that is under a box.
  Frame part(const Box& under) const {
    return part(cell_at({under.low.x, under.high.y}), cell_at({under.high.x, under.low.y}));
  }
  /// The grid's own cells under a box, which must overlap it.
  Frame part_within(const Box& under) const {
    const Box centres = box().grown(-cell_size / 2);
    const auto inside = [&](Point p) {
      return Point{std::max(centres.low.x, std::min(p.x, centres.high.x)),
                   std::max(centres.low.y, std::min(p.y, centres.high.y))};
    };
    return part({inside(under.low), inside(under.high)});
  }
  /// The cell at which such a part starts.
  Cell corner_of(const Frame& part) const { return cell_at(part.centre({})); }

  Line line(const Path& path) const {
    Line points;
    for (const Cell c : path) points.push_back(centre(c));
    return points;
  }

  template <class T>
  Grid<T> grid(T value) const {
    return Grid<T>(width, height, value);
  }

  /// The point itself if its cell is `fit`, else the nearest such cell's centre within `limit_m`.
  template <class Fit>
  std::optional<Point> nearest(Point p, double limit_m, Fit fit) const {
    if (fit(cell_at(p))) return p;
    const Box reach = Box{p, p}.grown(limit_m).overlap(box());
    if (reach.empty()) return {};
    const Cell first = cell_at({reach.low.x, reach.high.y});
    const Cell last = cell_at({reach.high.x, reach.low.y});
    std::optional<Point> best;
    for (int y = first.y; y <= last.y; ++y)
      for (int x = first.x; x <= last.x; ++x)
        if (const Point middle = centre({x, y});
            fit(Cell{x, y}) && distance(p, middle) <= limit_m) {
          limit_m = distance(p, middle);
          best = middle;
        }
    return best;
  }

  /// Visits the cells through which a segment passes, in order.
  template <class Visit>
  void trace(Point from, Point to, Visit visit) const {
    const Point start = to_grid(from);
    const Point way = to_grid(to) - start;
    const Cell last = cell_at(to);
    const Cell sign{way.x < 0 ? -1 : 1, way.y < 0 ? -1 : 1};
    Cell at = cell_at(from);
    visit(at);
    while (at != last) {
      const double leave_x =
          at.x == last.x ? kInfinity : (at.x + (sign.x > 0 ? 1 : 0) - start.x) / way.x;
      const double leave_y =
          at.y == last.y ? kInfinity : (at.y + (sign.y > 0 ? 1 : 0) - start.y) / way.y;
      constexpr double kCorner = 1e-9;
      if (leave_x <= leave_y + kCorner) at.x += sign.x;
      if (leave_y <= leave_x + kCorner) at.y += sign.y;
      visit(at);
    }
  }

  /// Whether a segment passes neither through a cell that is not `open` nor between two of them.
  template <class Open>
  bool clear(Point from, Point to, Open open) const {
    bool passes = true;
    Cell before = cell_at(from);
    trace(from, to, [&](Cell c) {
      passes = passes && open(c) && (open(Cell{c.x, before.y}) || open(Cell{before.x, c.y}));
      before = c;
    });
    return passes;
  }
};

}  // namespace wend
