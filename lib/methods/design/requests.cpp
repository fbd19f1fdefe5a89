#include "design/requests.hpp"

namespace wend {

Lines pair_up(const Frame& frame, const std::vector<RouteEnd>& starts, const Line& vias,
              const std::vector<RouteEnd>& ends) {
  const auto nearest = [](const Line& points, Point other) {
    return std::ranges::min(points, {}, [&](Point p) { return distance(p, other); });
  };
  const auto nearest_of = [&](const RouteEnd& terminal, Point other) {
    return terminal.cells.size() == 1 ? terminal.point : nearest(frame.line(terminal.cells), other);
  };
  const bool inwards = ends.size() == 1;
  Lines requests;
  for (const RouteEnd& own : inwards ? starts : ends) {
    Line others;
    for (const RouteEnd& other : inwards ? ends : starts)
      others.push_back(nearest_of(other, own.point));
    const Point other = nearest(others, own.point);
    const Point here = nearest_of(own, other);
    Line& points = requests.emplace_back(vias);
    points.insert(points.begin(), inwards ? here : other);
    points.push_back(inwards ? other : here);
  }
  return requests;
}

}  // namespace wend
