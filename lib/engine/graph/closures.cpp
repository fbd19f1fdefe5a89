#include "graph/closures.hpp"

#include <set>

#include "core/parallel.hpp"
#include "geometry/measure.hpp"
#include "geometry/prepared.hpp"

namespace wend {

using Segment = SegmentIndex::Segment;

Lines lines_near(const RoadGraph& graph, const Line& places, double reach_m) {
  return lines_near(
      graph.sections.size(), [&](int i) -> const Line& { return graph.sections[i].line; }, places,
      reach_m);
}

void StretchFinder::add(const Segment& segment, Point from, Point to, double margin_m) {
  const Line& line = graph_.sections[segment.line].line;
  const double a = chainage_of(line, segment.vertex, from);
  const double b = a - distance(segment.from, from) + distance(segment.from, to);
  found.push_back(
      {static_cast<int>(segment.line), std::min(a, b) - margin_m, std::max(a, b) + margin_m});
}

bool StretchFinder::add(Point p, double reach_m, double margin_m) {
  constexpr double kSameM = 0.05;
  const auto hit = index_.nearest(p, reach_m);
  if (!hit) return false;
  index_.near(Box{hit->point, hit->point}.grown(kSameM), [&](const Segment& s) {
    const Point foot = foot_of(hit->point, s.from, s.to);
    if (distance(foot, hit->point) <= kSameM) add(s, foot, foot, margin_m);
  });
  return true;
}

void StretchFinder::add(const Line& line, double margin_m) {
  constexpr double kAlongM = 3;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point a = line[i - 1];
    const Point b = line[i];
    index_.near(bounds(Line{a, b}).grown(kAlongM), [&](const Segment& s) {
      // The part of the road beside this step of the line, if it stays near all along.
      const Point from = foot_of(a, s.from, s.to);
      const Point to = foot_of(b, s.from, s.to);
      const auto is_near = [&](Point p) { return distance(p, foot_of(p, a, b)) <= kAlongM; };
      if (distance(from, to) > std::min(kAlongM, distance(s.from, s.to) / 2) && is_near(from) &&
          is_near(to))
        add(s, from, to, 0);
      else if (const auto t = meeting(s.from, s.to, a, b))
        add(s, between(s.from, s.to, *t), between(s.from, s.to, *t), margin_m);
    });
  }
}

void StretchFinder::add(const Polygon& polygon) {
  const SegmentIndex edges(polygon, 0);
  const PreparedPolygon inside(polygon);
  std::set<const Segment*> seen;
  index_.near(bounds(polygon), [&](const Segment& s) {
    if (!seen.insert(&s).second) return;
    std::set<double> crossings_at{0, 1};
    edges.near(bounds(Line{s.from, s.to}), [&](const Segment& edge) {
      if (const auto t = meeting(s.from, s.to, edge.from, edge.to)) crossings_at.insert(*t);
    });
    for (auto next = crossings_at.begin(), at = next++; next != crossings_at.end(); at = next++)
      if (inside.covers(between(s.from, s.to, (*at + *next) / 2)))
        add(s, between(s.from, s.to, *at), between(s.from, s.to, *next), 1e-6);
  });
}

}  // namespace wend
