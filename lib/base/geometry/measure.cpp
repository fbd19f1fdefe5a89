#include "geometry/measure.hpp"

namespace wend {

std::vector<double> chainages(const Line& line) {
  std::vector<double> metres(line.size());
  for (std::size_t i = 1; i < line.size(); ++i)
    metres[i] = metres[i - 1] + distance(line[i - 1], line[i]);
  return metres;
}

Point point_along(const Line& line, double metres) {
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double step = distance(line[i - 1], line[i]);
    if (metres < step) return between(line[i - 1], line[i], std::max(metres, 0.0) / step);
    metres -= step;
  }
  return line.back();
}

double value_at(const Line& function, double x) {
  const auto next = std::clamp<std::size_t>(
      std::ranges::lower_bound(function, x, {}, &Point::x) - function.begin(), 1,
      function.size() - 1);
  const Point a = function[next - 1];
  const Point b = function[next];
  return b.x > a.x ? std::lerp(a.y, b.y, (x - a.x) / (b.x - a.x)) : b.y;
}

Line stretch_of(const Line& line, double from_m, double to_m) {
  const double first = std::min(from_m, to_m);
  const double last = std::max(from_m, to_m);
  Line part{point_along(line, first)};
  double passed = 0;
  for (std::size_t i = 1; i < line.size() && passed < last; ++i) {
    passed += distance(line[i - 1], line[i]);
    if (passed > first && passed < last) extend(part, {line[i]});
  }
  part.push_back(point_along(line, last));
  if (from_m > to_m) std::reverse(part.begin(), part.end());
  return part;
}

double chainage_of(const Line& line, std::size_t vertex, Point point) {
  double metres = distance(line[vertex], point);
  for (std::size_t i = 0; i < vertex; ++i) metres += distance(line[i], line[i + 1]);
  return metres;
}

bool holds(const Polygon& polygon, Point p) {
  bool inside = false;
  for (const Line& ring : polygon)
    for (std::size_t i = 1; i < ring.size(); ++i) {
      const auto [low, high] =
          std::minmax(ring[i - 1], ring[i], [](Point a, Point b) { return a.y < b.y; });
      if (low.y <= p.y && p.y < high.y && cross(high - low, p - low) > 0) inside = !inside;
    }
  return inside;
}

void extend(Line& line, const Line& more) {
  constexpr double kSameM = 1e-6;
  for (const Point p : more)
    if (line.empty() || distance(line.back(), p) > kSameM) line.push_back(p);
}

}  // namespace wend
