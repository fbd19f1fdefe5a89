#include "geometry/shapes.hpp"

#include <numeric>
#include <span>

#include "core/error.hpp"
#include "core/preconditions.hpp"
#include "core/text.hpp"

namespace wend {

Box to_box(std::string_view text, std::string_view form) {
  const auto numbers = to_numbers(text, 4, form);
  const Box box{{numbers[0], numbers[1]}, {numbers[2], numbers[3]}};
  if (box.width() <= 0 || box.height() <= 0)
    throw UsageError("'{}' is an empty box; the order is {}", text, form);
  return box;
}

double length(const Line& line) {
  double sum = 0;
  for (std::size_t i = 1; i < line.size(); ++i) sum += distance(line[i - 1], line[i]);
  return sum;
}

double length(const Lines& lines) {
  double sum = 0;
  for (const Line& line : lines) sum += length(line);
  return sum;
}

double project(Point p, Point a, Point b) {
  const double squared = dot(b - a, b - a);
  return squared > 0 ? std::clamp(dot(p - a, b - a) / squared, 0.0, 1.0) : 0;
}

std::optional<double> meeting(Point a, Point b, Point c, Point d) {
  const double turn = cross(b - a, d - c);
  if (turn == 0) return {};
  const double s = cross(c - a, d - c) / turn;
  const double t = cross(c - a, b - a) / turn;
  if (s < 0 || s > 1 || t < 0 || t > 1) return {};
  return s;
}

Line resample(const Line& line, double step) {
  const double total = length(line);
  if (total == 0) return line;
  const auto steps = static_cast<std::size_t>(std::ceil(total / step));
  Line even{line.front()};
  std::size_t next = 1;
  double passed = 0;
  for (std::size_t i = 1; i < steps; ++i) {
    const double wanted = total * static_cast<double>(i) / static_cast<double>(steps);
    for (; passed + distance(line[next - 1], line[next]) < wanted; ++next)
      passed += distance(line[next - 1], line[next]);
    even.push_back(between(line[next - 1], line[next],
                           (wanted - passed) / distance(line[next - 1], line[next])));
  }
  even.push_back(line.back());
  return even;
}

Lines cut_line(const Line& line, const std::map<double, Point>& cuts) {
  require(!line.empty(), "the line has no points");
  Lines pieces;
  Line piece{line.front()};
  std::size_t next = 1;
  for (const auto& [along, at] : cuts) {
    for (; static_cast<double>(next) <= along; ++next) piece.push_back(line[next]);
    if (piece.back() != at) piece.push_back(at);
    if (piece.size() > 1) pieces.push_back(piece);
    piece = {at};
  }
  return pieces;
}

Line drop_straight_vertices(const Line& line, double tolerance) {
  require(!line.empty(), "the line has no points");
  Line kept{line.front()};
  for (std::size_t i = 1; i + 1 < line.size(); ++i) {
    const Point foot =
        between(kept.back(), line[i + 1], project(line[i], kept.back(), line[i + 1]));
    if (distance(foot, line[i]) > tolerance) kept.push_back(line[i]);
  }
  kept.push_back(line.back());
  return kept;
}

double signed_area(const Line& ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i)
    twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
  return twice / 2;
}

double area_of(const Area& area) {
  double sum = 0;
  for (const Polygon& polygon : area)
    for (const Line& ring : polygon)
      sum += (&ring == polygon.data() ? 1 : -1) * std::abs(signed_area(ring));
  return sum;
}

namespace {
/// Halves the places across their longer side, and takes from the two halves in turn.
void spread(const Line& places, std::span<int> order, bool flip = false) {
  if (order.size() < 2) return;
  Box box;
  for (const int i : order) box.add(places[i]);
  const bool wide = box.width() >= box.height();
  std::ranges::stable_sort(order, {}, [&](int i) {
    return (wide ? places[i] : Point{places[i].y, places[i].x}) * (flip ? -1 : 1);
  });
  const std::size_t half = (order.size() + 1) / 2;
  spread(places, order.first(half), !flip);  // Or each half would start in the same corner.
  spread(places, order.subspan(half), flip);
  const std::vector<int> halves(order.begin(), order.end());
  for (std::size_t i = 0; i < order.size(); ++i) order[i] = halves[i / 2 + (i % 2) * half];
}
}  // namespace

std::vector<int> largest_first(const Line& places, const std::vector<double>& sizes) {
  std::vector<int> order(places.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int i) { return sizes[i]; });
  for (auto first = order.begin(); first != order.end();) {
    const auto last =
        std::find_if(first + 1, order.end(), [&](int i) { return sizes[i] != sizes[*first]; });
    spread(places, {first, last});
    first = last;
  }
  return order;
}

Line subdivide(const Line& line, double step) {
  require(!line.empty(), "the line has no points");
  Line dense{line.front()};
  for (std::size_t i = 1; i < line.size(); ++i) {
    if (line[i] == line[i - 1]) continue;
    const Line part = resample({line[i - 1], line[i]}, step);
    dense.insert(dense.end(), part.begin() + 1, part.end());
  }
  return dense;
}

}  // namespace wend
