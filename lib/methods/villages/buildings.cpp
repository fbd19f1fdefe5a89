#include "villages/buildings.hpp"

#include <set>

#include "grid/filters.hpp"

namespace wend {

namespace {
constexpr double kRoadHalfWidthM = 3;
constexpr double kLaneHalfWidthM = 1;

double gap(Point a, Point b, Point c, Point d) {
  if (meeting(a, b, c, d)) return 0;
  const auto to_segment = [](Point p, Point from, Point to) {
    return distance(p, between(from, to, project(p, from, to)));
  };
  return std::min(
      {to_segment(a, c, d), to_segment(b, c, d), to_segment(c, a, b), to_segment(d, a, b)});
}

bool encloses(const Line& ring, Point p) {
  bool inside = false;
  for (std::size_t i = 1; i < ring.size(); ++i)
    if ((ring[i - 1].y > p.y) != (ring[i].y > p.y) &&
        p.x < between(ring[i - 1], ring[i], (p.y - ring[i - 1].y) / (ring[i].y - ring[i - 1].y)).x)
      inside = !inside;
  return inside;
}

/// Whether a line comes nearer than `least` to the area inside a ring.
bool crowds(const Line& line, const Line& ring, double least) {
  if (bounds(line).grown(least).overlap(bounds(ring)).empty()) return false;
  for (std::size_t i = 1; i < line.size(); ++i)
    for (std::size_t j = 1; j < ring.size(); ++j)
      if (gap(line[i - 1], line[i], ring[j - 1], ring[j]) < least) return true;
  return encloses(ring, line.front());
}

bool clash(const Building& a, const Building& b) {
  return crowds(a.outline, b.outline, std::max({a.clearance_m, b.clearance_m, 0.01})) ||
         encloses(a.outline, b.outline.front()) ||
         crowds({a.door, a.road}, b.outline, kLaneHalfWidthM) ||
         crowds({b.door, b.road}, a.outline, kLaneHalfWidthM);
}

const BuildingType& choose(const std::vector<BuildingType>& types, Random& random) {
  double total = 0;
  for (const BuildingType& type : types) total += type.weight;
  double left = random.uniform(0, total);
  for (const BuildingType& type : types) {
    left -= type.weight;
    if (left < 0) return type;
  }
  return types.back();
}
}  // namespace

BuildingType BuildingType::from_outline(std::string name, Line outline, double clearance_m,
                                        double weight) {
  // The door is in the middle of the wall that lies furthest south.
  Point door{0, kInfinity};
  for (std::size_t i = 1; i < outline.size(); ++i)
    if (const Point middle = between(outline[i - 1], outline[i], 0.5); middle.y < door.y)
      door = middle;
  for (Point& p : outline) p = p - door;
  return {std::move(name), std::move(outline), clearance_m, weight};
}

BuildingType BuildingType::rectangle(std::string name, double width_m, double depth_m,
                                     double clearance_m, double weight) {
  return from_outline(std::move(name), Box{{}, {width_m, depth_m}}.outline().front(), clearance_m,
                      weight);
}

std::vector<BuildingType> usual_building_types() {
  return {BuildingType::rectangle("house", 11, 8, 4, 5),
          BuildingType::rectangle("cottage", 8, 6, 3, 3),
          BuildingType::rectangle("barn", 9, 18, 6, 1),
          BuildingType::from_outline(
              "farmhouse", {{0, 0}, {16, 0}, {16, 14}, {10, 14}, {10, 7}, {0, 7}, {0, 0}}, 6, 1)};
}

std::vector<Building> place_buildings(const Terrain& terrain, const Site& site,
                                      const SegmentIndex& roads,
                                      const std::vector<BuildingType>& types, int count,
                                      Random random, const std::vector<Building>& others) {
  const Frame& frame = terrain.frame;
  const std::set<Cell> cells(site.cells.begin(), site.cells.end());
  const auto on_site = [&](Cell c) { return cells.contains(c); };
  const auto fits = [&](const Building& building) {
    bool fine = frame.clear(building.door, building.road, [&](Cell c) { return terrain.dry(c); });
    for (std::size_t i = 1; i < building.outline.size(); ++i)
      fine = fine && frame.clear(building.outline[i - 1], building.outline[i], on_site);
    if (fine)
      for_each_cell_in(frame, {building.outline}, [&](Cell c) { fine = fine && on_site(c); });
    const double least = kRoadHalfWidthM + building.clearance_m / 2;
    roads.near(bounds(building.outline).grown(least), [&](const SegmentIndex::Segment& s) {
      fine = fine && !crowds({s.from, s.to}, building.outline, least);
    });
    return fine;
  };
  std::vector<Building> placed;
  const int attempts = 1000 + 200 * count;
  for (int attempt = 0; attempt < attempts && std::ssize(placed) < count; ++attempt) {
    const BuildingType& type = choose(types, random);
    Point door = frame.centre(site.cells[random.below(site.cells.size())]) +
                 Point{random.uniform(-0.5, 0.5), random.uniform(-0.5, 0.5)} * frame.cell_size;
    auto road = roads.nearest(door);
    if (!road || road->point == door) continue;
    // The plots along the roads fill first, and those behind them only as room runs out.
    const double setback =
        kRoadHalfWidthM + type.clearance_m + random.uniform(1, 6 + 300.0 * attempt / attempts);
    const Point away = (door - road->point) * (1 / distance(door, road->point));
    if (distance(door, road->point) > setback) door = road->point + away * setback;
    Building building{type.name, {}, type.clearance_m, door, road->point};
    for (const Point p : type.outline)
      building.outline.push_back(door + away * p.y - left_of(away) * p.x);
    const auto clashes = [&](const Building& other) {
      return distance(other.door, door) < 1000 && clash(building, other);
    };
    if (fits(building) && std::ranges::none_of(placed, clashes) &&
        std::ranges::none_of(others, clashes))
      placed.push_back(std::move(building));
  }
  return placed;
}

}  // namespace wend
