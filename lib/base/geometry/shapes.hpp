#pragma once

#include <algorithm>
#include <cmath>
#include <compare>
#include <limits>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

namespace wend {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct Point {
  double x = 0;
  double y = 0;
  auto operator<=>(const Point&) const = default;
};

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(Point a, double factor) { return {a.x * factor, a.y * factor}; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double norm(Point a) { return std::sqrt(dot(a, a)); }
inline double distance(Point a, Point b) { return norm(a - b); }
inline Point between(Point a, Point b, double t) { return a + (b - a) * t; }
inline Point left_of(Point direction) { return {-direction.y, direction.x}; }

/// The unit vector at an angle anticlockwise from east.
inline Point heading(double radians) { return {std::cos(radians), std::sin(radians)}; }

using Line = std::vector<Point>;
using Lines = std::vector<Line>;
/// Closed rings: the shell, then its holes.
using Polygon = std::vector<Line>;
using Area = std::vector<Polygon>;

struct Box {
  Point low{kInfinity, kInfinity};
  Point high{-kInfinity, -kInfinity};

  void add(Point p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }
  template <class T>
  void add(const std::vector<T>& parts) {
    for (const T& part : parts) add(part);
  }

  bool empty() const { return !(low.x <= high.x && low.y <= high.y); }
  double width() const { return high.x - low.x; }
  double height() const { return high.y - low.y; }
  Point centre() const { return between(low, high, 0.5); }
  bool contains(Point p) const {
    return p.x >= low.x && p.x <= high.x && p.y >= low.y && p.y <= high.y;
  }
  Box grown(double margin) const {
    return {low - Point{margin, margin}, high + Point{margin, margin}};
  }
  Box overlap(const Box& other) const {
    return {{std::max(low.x, other.low.x), std::max(low.y, other.low.y)},
            {std::min(high.x, other.high.x), std::min(high.y, other.high.y)}};
  }
  Polygon outline() const { return {{low, {high.x, low.y}, high, {low.x, high.y}, low}}; }
};

template <class T>
Box bounds(const std::vector<T>& parts) {
  Box box;
  box.add(parts);
  return box;
}

/// Four numbers between commas, low corner first; a UsageError that shows `form` otherwise.
Box to_box(std::string_view text, std::string_view form);

double length(const Line& line);
double length(const Lines& lines);

/// Positive if the ring runs anticlockwise.
double signed_area(const Line& ring);
double area_of(const Area& area);

/// The places' numbers, largest first. Equals come in an order that spreads any first few of them
/// over their whole extent, and that does not depend on their order in the list.
std::vector<int> largest_first(const Line& places, const std::vector<double>& sizes);

/// The parameter t, from 0 at a to 1 at b, of the point that is nearest to p.
double project(Point p, Point a, Point b);

/// The parameter t, from 0 at a to 1 at b, at which a-b meets c-d. Parallel segments never meet.
std::optional<double> meeting(Point a, Point b, Point c, Point d);

/// The line's course with equal steps of at most `step`.
Line resample(const Line& line, double step);

/// The pieces of a line up to each cut, in order. A cut's key is a vertex number and a fraction.
Lines cut_line(const Line& line, const std::map<double, Point>& cuts);

/// Without the vertices that lie on the straight between their neighbours, to within `tolerance`.
Line drop_straight_vertices(const Line& line, double tolerance);

/// The line with more vertices, at most `step` apart, and none twice.
Line subdivide(const Line& line, double step);

}  // namespace wend
