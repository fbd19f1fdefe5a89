#include "score/deviation.hpp"

#include "geometry/geos.hpp"

namespace wend {

namespace {
/// Adds the piece that has the nearest end, at either end of the line, until none is left.
Line in_one_line(Lines pieces) {
  Line line = std::move(pieces.back());
  pieces.pop_back();
  const auto gap = [](Point end, const Line& piece) {
    return std::min(distance(end, piece.front()), distance(end, piece.back()));
  };
  while (!pieces.empty()) {
    const auto next = std::ranges::min_element(pieces, {}, [&](const Line& piece) {
      return std::min(gap(line.front(), piece), gap(line.back(), piece));
    });
    if (gap(line.front(), *next) < gap(line.back(), *next)) std::ranges::reverse(line);
    if (distance(line.back(), next->back()) < distance(line.back(), next->front()))
      std::ranges::reverse(*next);
    line.insert(line.end(), next->begin(), next->end());
    pieces.erase(next);
  }
  return line;
}
}  // namespace

double deviation_m(const Lines& way, const Lines& real) {
  Line ring = in_one_line(way);
  Line back = in_one_line(real);
  const double apart_m = distance(back.front(), back.back());
  if (apart_m == 0) return std::nan("");
  if (distance(ring.back(), back.back()) + distance(ring.front(), back.front()) <
      distance(ring.back(), back.front()) + distance(ring.front(), back.back()))
    std::ranges::reverse(back);
  ring.insert(ring.end(), back.begin(), back.end());
  ring.push_back(ring.front());
  return area_of(dissolve({{ring}})) / apart_m;
}

}  // namespace wend
