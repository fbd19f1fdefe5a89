#include "design/site.hpp"

#include "geometry/measure.hpp"

namespace wend {

namespace {
constexpr double kUsualQueryM = 20;

Lines shells_of(const Area& buildings) {
  Lines shells;
  for (const Polygon& building : buildings) shells.push_back(building.front());
  return shells;
}

double distance_to_segment(Point p, Point a, Point b) { return distance(p, foot_of(p, a, b)); }
}  // namespace

RoadSite::RoadSite(const Terrain& terrain, Surroundings surroundings)
    : terrain_(terrain),
      around_(std::move(surroundings)),
      rivers_(terrain, std::exchange(around_.waterways, {}), std::exchange(around_.gullies, {})),
      walls_(shells_of(around_.buildings), kUsualQueryM),
      centre_lines_(lines_of(around_.roads), kUsualQueryM) {}

std::vector<int> RoadSite::buildings_met(Point from, Point to, double reach_m, bool anew) const {
  std::vector<int> met;
  std::vector<int> before;
  Box box{from, from};
  box.add(to);
  box = box.grown(reach_m);
  walls_.near(box, [&](const SegmentIndex::Segment& s) {
    if (std::max(s.from.x, s.to.x) < box.low.x || std::min(s.from.x, s.to.x) > box.high.x ||
        std::max(s.from.y, s.to.y) < box.low.y || std::min(s.from.y, s.to.y) > box.high.y)
      return;
    const auto building = static_cast<int>(s.line);
    if (distance_to_segment(from, s.from, s.to) < reach_m)
      (anew ? before : met).push_back(building);
    else if (distance_to_segment(to, s.from, s.to) < reach_m ||
             distance_to_segment(s.from, from, to) < reach_m || meeting(from, to, s.from, s.to))
      met.push_back(building);
  });
  std::ranges::sort(met);
  met.erase(std::unique(met.begin(), met.end()), met.end());
  std::erase_if(met, [&](int building) { return std::ranges::count(before, building) > 0; });
  return met;
}

double RoadSite::on_a_road(Point at, Point left) const {
  constexpr double kOnM = 2;
  constexpr double kOffM = 14;     // Maps misplace a road by some metres.
  constexpr double kAslant = 0.5;  // The sine of the widest angle between the two.
  double nearest_m = kOffM;
  centre_lines_.near(Box{at, at}.grown(kOffM), [&](const SegmentIndex::Segment& s) {
    const double away_m = distance_to_segment(at, s.from, s.to);
    if (away_m < nearest_m &&
        std::abs(dot(left, s.to - s.from)) < kAslant * distance(s.from, s.to) &&
        around_.roads[s.line].structure != Structure::kTunnel)
      nearest_m = away_m;
  });
  return std::min(1.0, (kOffM - nearest_m) / (kOffM - kOnM));
}

std::vector<std::pair<int, Point>> RoadSite::roads_crossed(Point from, Point to) const {
  std::vector<std::pair<int, Point>> crossed;
  centre_lines_.near(bounds(Line{from, to}), [&](const SegmentIndex::Segment& s) {
    if (const auto t = meeting(from, to, s.from, s.to);
        t && around_.roads[s.line].structure != Structure::kTunnel)
      crossed.emplace_back(s.line, between(from, to, *t));
  });
  return crossed;
}

}  // namespace wend
