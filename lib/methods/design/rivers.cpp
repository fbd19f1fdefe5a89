#include "design/rivers.hpp"

namespace wend {

Rivers::Rivers(const Terrain& terrain, const std::vector<Waterway>& waterways,
               const std::vector<Gully>& gullies)
    : index_(with_gullies(mapped_lines(terrain, waterways), terrain, gullies),
             terrain.frame.cell_size) {}

Lines Rivers::with_gullies(Lines lines, const Terrain& terrain, const std::vector<Gully>& gullies) {
  constexpr double kRiverKm2 = 50;
  const SegmentIndex mapped(lines, 4 * terrain.frame.cell_size);
  for (const auto& [from, to, km2] : gullies) {
    // A DEM misplaces a stream by some cells, and a river in its flood plain by more.
    const double astray_m = 1.5 * distance(from, to) + std::min(300.0, 30 * (1 + std::sqrt(km2)));
    if (mapped.nearest(from, astray_m)) continue;
    lines.push_back({from, to});
    courses_.push_back({km2 < kRiverKm2 ? kGully : 1, kUsualWidthM});
  }
  return lines;
}

Lines Rivers::mapped_lines(const Terrain& terrain, const std::vector<Waterway>& waterways) {
  const auto is_narrow = [&](Cell c) {
    return terrain.river.get(c, 0) > 0 && wide_depth(terrain, c) == 0;
  };
  const auto is_wet = [&](Cell c) { return is_narrow(c) || wide_depth(terrain, c) > 0; };
  Lines lines;
  for (auto [line, water] : waterways)
    for (std::size_t i = 1; i < line.size(); ++i) {
      // The terrain may know the width from the river's banks.
      const float known_m =
          terrain.river_width.get(terrain.frame.cell_at(between(line[i - 1], line[i], 0.5)), 0);
      lines.push_back({line[i - 1], line[i]});
      courses_.push_back({water.size, water.width_m > 0 ? water.width_m
                                      : known_m > 0     ? known_m
                                                        : kUsualWidthM});
    }
  const SegmentIndex drawn(lines, terrain.frame.cell_size);
  terrain.river.for_each_cell([&](Cell c) {
    if (!is_narrow(c) || drawn.nearest(terrain.frame.centre(c), terrain.frame.cell_size)) return;
    const auto join = [&](Cell o) {
      lines.push_back({river_point(terrain, c), river_point(terrain, c + o)});
      const float width_m =
          std::max(terrain.river_width.get(c, 0), terrain.river_width.get(c + o, 0));
      // A stream stays one up to where it meets a river.
      courses_.push_back({std::min(terrain.river[c], is_narrow(c + o) ? terrain.river[c + o] : 1),
                          width_m > 0 ? width_m : kUsualWidthM});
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

Watercourse Rivers::crossed(Point a, Point b) const {
  Watercourse largest;
  if (empty()) return largest;
  Box box{a, a};
  box.add(b);
  index_.near(box, [&](const SegmentIndex::Segment& s) {
    // Most lie wholly to one side of the step, which is quick to see.
    if (cross(b - a, s.from - a) * cross(b - a, s.to - a) <= 0 &&
        courses_[s.line].size > largest.size && meeting(a, b, s.from, s.to))
      largest = courses_[s.line];
  });
  return largest;
}

}  // namespace wend
