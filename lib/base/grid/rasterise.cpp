// The half of filters.hpp that finds the cells under shapes.
#include "grid/filters.hpp"

namespace wend {

namespace {
int first_centre(double at, int count) {
  return static_cast<int>(std::clamp<double>(std::ceil(at - 0.5), 0, count));
}

/// Calls `visit(row, from, to)` for each stretch of a row's centre line that lies in the polygon;
/// if `turned`, of a column's.
template <class Visit>
void for_each_span(const Frame& frame, const Polygon& polygon, bool turned, Visit visit) {
  const auto place = [&](Point p) {
    p = frame.to_grid(p);
    return turned ? Point{p.y, p.x} : p;
  };
  const int rows = turned ? frame.width : frame.height;
  std::vector<std::pair<int, double>> edges;
  for (const Line& ring : polygon)
    for (std::size_t i = 1; i < ring.size(); ++i) {
      const Point a = place(ring[i - 1]);
      const Point b = place(ring[i]);
      for (int y = first_centre(std::min(a.y, b.y), rows);
           y < first_centre(std::max(a.y, b.y), rows); ++y)
        edges.emplace_back(y, between(a, b, (y + 0.5 - a.y) / (b.y - a.y)).x);
    }
  std::sort(edges.begin(), edges.end());
  for (std::size_t i = 0; i + 1 < edges.size(); i += 2)
    visit(edges[i].first, edges[i].second, edges[i + 1].second);
}

/// Adds to each cell how much more of it than of the cell before lies to the right of an edge.
void add_edge(Grid<double>& steps, Point a, Point b, double sign) {
  if (a.y > b.y) std::tie(a, b, sign) = std::tuple(Point(b), Point(a), -sign);
  const double width = steps.width() - 1;
  for (double top = std::max(a.y, 0.0); top < std::min<double>(b.y, steps.height());) {
    const double bottom = std::min(b.y, std::floor(top) + 1);
    const double x0 = between(a, b, (top - a.y) / (b.y - a.y)).x;
    const double x1 = between(a, b, (bottom - a.y) / (b.y - a.y)).x;
    const double end = std::max(x0, x1);
    for (double left = std::min(x0, x1); left < width;) {
      const double right = std::min(end, left < 0 ? 0 : std::floor(left) + 1);
      const double height =
          sign * (bottom - top) * (x0 == x1 ? 1 : (right - left) / std::abs(x1 - x0));
      const double middle = std::max(0.0, (left + right) / 2);
      const Cell c{static_cast<int>(std::max(left, 0.0)), static_cast<int>(top)};
      steps[c] += height * (c.x + 1 - middle);
      steps[c + Cell{1, 0}] += height * (middle - c.x);
      if (right >= end) break;
      left = right;
    }
    top = bottom;
  }
}
}  // namespace

void for_each_cell_in(const Frame& frame, const Polygon& polygon,
                      const std::function<void(Cell)>& visit) {
  for_each_span(frame, polygon, false, [&](int y, double from, double to) {
    for (int x = first_centre(from, frame.width); x < first_centre(to, frame.width); ++x)
      visit({x, y});
  });
}

void for_each_narrow_cell(const Frame& frame, const Polygon& polygon,
                          const std::function<void(Cell)>& visit) {
  for (const bool turned : {false, true})
    for_each_span(frame, polygon, turned, [&](int row, double from, double to) {
      const double middle = (from + to) / 2;
      if (std::ceil(from - 0.5) != std::ceil(to - 0.5) || middle < 0 ||
          middle >= (turned ? frame.height : frame.width))
        return;
      const int along = static_cast<int>(middle);
      visit(turned ? Cell{row, along} : Cell{along, row});
    });
}

void for_each_share_in(const Frame& frame, const Polygon& polygon,
                       const std::function<void(Cell, double)>& visit) {
  constexpr double kRounding = 1e-9;
  const Box box = bounds(polygon).overlap(frame.box());
  if (box.empty()) return;
  const Cell far = frame.cell_at({box.high.x, box.low.y});
  const Cell first = frame.cell_at({box.low.x, box.high.y});
  const Cell size =
      Cell{std::min(far.x + 1, frame.width), std::min(far.y + 1, frame.height)} - first;
  if (size.x <= 0 || size.y <= 0) return;
  Grid<double> steps(size.x + 1, size.y);
  const auto place = [&](Point p) {
    return frame.to_grid(p) - Point{1.0 * first.x, 1.0 * first.y};
  };
  for (const Line& ring : polygon) {
    const double sign = (signed_area(ring) > 0) == (&ring == polygon.data()) ? 1 : -1;
    for (std::size_t i = 1; i < ring.size(); ++i)
      add_edge(steps, place(ring[i - 1]), place(ring[i]), sign);
  }
  for (int y = 0; y < size.y; ++y) {
    double fraction = 0;
    for (int x = 0; x < size.x; ++x)
      if (fraction += steps[Cell{x, y}]; fraction > kRounding) visit(first + Cell{x, y}, fraction);
  }
}

void for_each_cell_on(const Frame& frame, const Line& line,
                      const std::function<void(Cell)>& visit) {
  for (std::size_t i = 1; i < line.size(); ++i) {
    if (bounds(Line{line[i - 1], line[i]}).overlap(frame.box()).empty()) continue;
    frame.trace(line[i - 1], line[i], [&](Cell c) {
      if (c.x >= 0 && c.y >= 0 && c.x < frame.width && c.y < frame.height) visit(c);
    });
  }
}

}  // namespace wend
