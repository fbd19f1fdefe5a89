#include "earthworks/pads.hpp"

#include "geometry/measure.hpp"
#include "geometry/segment_index.hpp"

namespace wend {
namespace {

/// Visits the ground of a pad and its apron, with the area that each sample stands for.
template <class Visit>
void sample(const Terrain& terrain, const Pad& pad, Visit visit) {
  constexpr int kAcross = 24;
  const Box box = bounds(pad.outline).grown(kApronM);
  const Point step{box.width() / kAcross, box.height() / kAcross};
  for (int y = 0; y < kAcross; ++y)
    for (int x = 0; x < kAcross; ++x) {
      const Point p = box.low + Point{(x + 0.5) * step.x, (y + 0.5) * step.y};
      if (const double ground = terrain.height_at(p);
          !std::isnan(ground) && distance(p, nearest_in(pad, p)) <= kApronM)
        visit(ground, step.x * step.y);
    }
}

}  // namespace

Point nearest_in(const Pad& pad, Point p) {
  const Line& ring = pad.outline.front();
  Point nearest = ring.front();
  bool inside = false;
  for (std::size_t i = 1; i < ring.size(); ++i) {
    const Point a = ring[i - 1];
    const Point b = ring[i];
    if (const Point foot = foot_of(p, a, b); distance(p, foot) < distance(p, nearest))
      nearest = foot;
    if ((a.y > p.y) != (b.y > p.y) && p.x < std::lerp(a.x, b.x, (p.y - a.y) / (b.y - a.y)))
      inside = !inside;
  }
  return inside ? p : nearest;
}

std::vector<Pad> pads_for(const Terrain& terrain, const Area& footprints) {
  std::vector<Pad> pads;
  for (const Polygon& outline : footprints) {
    Pad pad{outline};
    double area = 0;
    sample(terrain, pad, [&](double ground, double m2) {
      pad.height += ground * m2;
      area += m2;
    });
    pad.height /= area;
    if (area > 0) pads.push_back(std::move(pad));
  }
  return pads;
}

Volumes volumes_of(const Terrain& terrain, const std::vector<Pad>& pads) {
  Volumes sum;
  for (const Pad& pad : pads)
    sample(terrain, pad, [&](double ground, double m2) {
      (ground > pad.height ? sum.cut_m3 : sum.fill_m3) += std::abs(ground - pad.height) * m2;
    });
  return sum;
}

void meet_doors(std::vector<Road>& roads, const std::vector<Pad>& pads) {
  constexpr double kRampM = 30;
  Lines walls;
  for (const Pad& pad : pads) walls.push_back(pad.outline.front());
  const SegmentIndex index(walls, kApronM);
  for (Road& road : roads)
    for (const bool last : {false, true}) {
      const auto door = index.nearest(last ? road.line.back() : road.line.front(), kApronM);
      if (!door) continue;
      const double rise =
          pads[door->segment->line].height - (last ? road.heights.back() : road.heights.front());
      const std::vector<double> metres = chainages(road.line);
      for (std::size_t i = 0; i < metres.size() && metres.back() > 0; ++i)
        road.heights[i] += rise * std::max(0.0, 1 - (last ? metres.back() - metres[i] : metres[i]) /
                                                        std::min(kRampM, metres.back()));
    }
}

}  // namespace wend
