#include "design/rivers.hpp"

namespace wend {

Rivers::Rivers(const Terrain& terrain) : index_(lines_of(terrain), terrain.frame.cell_size) {}

Lines Rivers::lines_of(const Terrain& terrain) {
  const auto is_narrow = [&](Cell c) {
    return terrain.river.get(c, 0) > 0 && wide_depth(terrain, c) == 0;
  };
  const auto is_wet = [&](Cell c) { return is_narrow(c) || wide_depth(terrain, c) > 0; };
  Lines lines;
  terrain.river.for_each_cell([&](Cell c) {
    if (!is_narrow(c)) return;
    const auto join = [&](Cell o) {
      lines.push_back({terrain.frame.centre(c), terrain.frame.centre(c + o)});
      sizes_.push_back(terrain.river[c]);
    };
    int links = 0;
    for_each_offset(1, [&](Cell o) {
      if (o == Cell{} || !is_wet(c + o) ||
          (squared(o) == 2 && (is_wet(c + Cell{o.x, 0}) || is_wet(c + Cell{0, o.y}))))
        return;
      ++links;
      if (o > Cell{} || !is_narrow(c + o)) join(o);
    });
    // One that ends at the edge or at the sea leaves no way round.
    for (const Cell o : {Cell{1, 0}, Cell{-1, 0}, Cell{0, 1}, Cell{0, -1}})
      if (links < 2 && !terrain.open(c + o)) join(o);
  });
  return lines;
}

float Rivers::crossed(Point a, Point b) const {
  float largest = 0;
  if (sizes_.empty()) return largest;
  Box box{a, a};
  box.add(b);
  index_.near(box, [&](const SegmentIndex::Segment& s) {
    if (sizes_[s.line] > largest && meeting(a, b, s.from, s.to)) largest = sizes_[s.line];
  });
  return largest;
}

}  // namespace wend
