#include "network/footprint_index.hpp"

#include "geometry/measure.hpp"

namespace wend {

namespace {
constexpr double kRowM = 40;

Lines rings_of(const Area& footprints, std::vector<std::size_t>& owners) {
  Lines rings;
  for (std::size_t number = 0; number < footprints.size(); ++number) {
    rings.insert(rings.end(), footprints[number].begin(), footprints[number].end());
    owners.resize(rings.size(), number);
  }
  return rings;
}

Lines rows_across(const Area& footprints) {
  Lines all;
  for (const Polygon& footprint : footprints) {
    const Box box = bounds(footprint);
    Line& rows = all.emplace_back();
    for (const Point left : resample({box.low, {box.low.x, box.high.y}}, kRowM))
      rows.insert(rows.end(), {left, {box.high.x, left.y}});
  }
  return all;
}
}  // namespace

FootprintIndex::FootprintIndex(const Area& footprints)
    : footprints_(footprints),
      walls_(rings_of(footprints, owners_), kRowM),
      spans_(rows_across(footprints), kRowM) {}

std::set<std::size_t> FootprintIndex::near(const Box& box) const {
  std::set<std::size_t> numbers;
  spans_.near(box.grown(kRowM),
              [&](const SegmentIndex::Segment& row) { numbers.insert(row.line); });
  return numbers;
}

double FootprintIndex::clearance_m(Point p, double limit_m) const {
  if (spans_.any_near(Box{p, p}.grown(kRowM), [&](const SegmentIndex::Segment& row) {
        return row.from.y == row.to.y && std::abs(row.from.y - p.y) <= kRowM && row.from.x < p.x &&
               p.x < row.to.x && holds(footprints_[row.line], p);
      }))
    return 0;
  const auto wall = walls_.nearest(p, limit_m);
  return wall ? distance(p, wall->point) : limit_m;
}

std::set<std::size_t> FootprintIndex::crossed_by(const Line& line) const {
  std::set<std::size_t> numbers;
  const Line steps = subdivide(line, kRowM);
  for (std::size_t i = 1; i < steps.size(); ++i)
    walls_.near(bounds(Line{steps[i - 1], steps[i]}), [&](const SegmentIndex::Segment& wall) {
      if (meeting(steps[i - 1], steps[i], wall.from, wall.to)) numbers.insert(owners_[wall.line]);
    });
  return numbers;
}

}  // namespace wend
