#include "earthworks/mesh.hpp"

#include <bit>
#include <map>
#include <numbers>

#include "earthworks/mesh_vertex.hpp"
#include "geometry/segment_index.hpp"

namespace wend {

namespace {
constexpr double kPavementM = 0.25;  // Above the bed, so that the two never flicker.

constexpr double kBoreWallM = 3;  // Of a tunnel, below its arch.

/// Right triangles, halved until they are small for their distance from a road. The rule depends
/// only on the long side, which two triangles share, so no crack opens between them.
class GroundMesh {
 public:
  GroundMesh(const Grading& grading, const std::vector<Road>& roads, double half_width,
             double coarsest_m)
      : grading_(grading),
        frame_(grading.frame()),
        roads_(roads),
        index_(lines_of(roads), coarsest_m),
        half_width_(half_width),
        coarsest_m_(coarsest_m) {
    const auto side = static_cast<int>(
        std::bit_ceil(static_cast<unsigned>(std::max(frame_.width, frame_.height))));
    divide({0, 0}, {side, side}, {side, 0});
    divide({side, side}, {0, 0}, {0, side});
  }

  Mesh mesh{"terrain", {0.33, 0.42, 0.2}};

 private:
  /// From a to b is the long side.
  void divide(Cell a, Cell b, Cell apex) {
    if (std::min({a.x, b.x, apex.x}) >= frame_.width - 1 ||
        std::min({a.y, b.y, apex.y}) >= frame_.height - 1)
      return;
    const Cell middle{(a.x + b.x) / 2, (a.y + b.y) / 2};
    const double size = distance(frame_.centre(a), frame_.centre(b));
    constexpr double kNear = 3;  // Above 1.21, a triangle is halved only if its parents are.
    if (size > 1.5 * frame_.cell_size &&
        (size > coarsest_m_ || index_.nearest(frame_.centre(middle), kNear * size))) {
      divide(apex, a, middle);
      divide(b, apex, middle);
      return;
    }
    const std::array corners{inside(a), inside(b), inside(apex)};
    if (std::ranges::any_of(corners, [&](Cell c) { return std::isnan(grading_.height(c)); }) ||
        blocks_portal(corners))
      return;
    for (const Cell c : corners) {
      const auto [known, added] = numbers_.emplace(c, 0);
      if (added)
        known->second = add_vertex(mesh, frame_.box().centre(), frame_.centre(c), height(c),
                                   {(c.x + 0.5) / frame_.width, (c.y + 0.5) / frame_.height});
      mesh.indices.push_back(known->second);
    }
  }

  /// Visits the roads that a triangle at this point may touch, with their height beside it. Each is
  /// taken to run on for `beyond_m` past its ends.
  template <class Visit>
  void for_each_road_near(Point p, double beyond_m, Visit visit) const {
    const double diagonal = std::numbers::sqrt2 * frame_.cell_size;
    index_.near(Box{p, p}.grown(half_width_ + 2 * diagonal), [&](const SegmentIndex::Segment& s) {
      const Point way = (s.to - s.from) * (1 / distance(s.from, s.to));
      const double along = dot(p - s.from, way);
      const double length_m = distance(s.from, s.to);
      const Road& road = roads_[s.line];
      if (std::abs(cross(way, p - s.from)) <=
              (road.width_m > 0 ? road.width_m / 2 : half_width_) + diagonal &&
          along >= -beyond_m && along <= length_m + beyond_m)
        visit(road, std::lerp(road.heights[s.vertex], road.heights[s.vertex + 1],
                              std::clamp(along / length_m, -1.0, 2.0)));
    });
  }

  /// No triangle rises over a road in the open.
  double height(Cell c) const {
    double least = grading_.height(c);
    for_each_road_near(frame_.centre(c), 1.5 * frame_.cell_size, [&](const Road& road, double own) {
      if (road.structure != Structure::kTunnel) least = std::min(least, own);
    });
    return least;
  }

  /// The face at the end of a cutting would close the tunnel. The portal's wall stands in its
  /// place.
  bool blocks_portal(const std::array<Cell, 3>& corners) const {
    double floor = kInfinity;
    Point middle;
    for (const Cell c : corners) middle = middle + frame_.centre(c) * (1.0 / 3);
    for_each_road_near(middle, frame_.cell_size / 10, [&](const Road& road, double own) {
      if (road.structure == Structure::kTunnel) floor = std::min(floor, own);
    });
    // One that reaches out of the tunnel has been lowered instead.
    for_each_road_near(middle, 0.75 * frame_.cell_size, [&](const Road& road, double own) {
      if (road.structure != Structure::kTunnel && own < floor + kBoreWallM) floor = kInfinity;
    });
    if (floor == kInfinity) return false;
    const auto [low, high] =
        std::minmax({height(corners[0]), height(corners[1]), height(corners[2])});
    return high > floor + 1 && low < floor + kBoreWallM + half_width_;
  }

  Cell inside(Cell c) const {
    return {std::min(c.x, frame_.width - 1), std::min(c.y, frame_.height - 1)};
  }

  const Grading& grading_;
  const Frame& frame_;
  const std::vector<Road>& roads_;
  SegmentIndex index_;
  double half_width_;
  double coarsest_m_;
  std::map<Cell, std::uint32_t> numbers_;
};

/// A place on a road, with the unit vector to its left.
struct Slice {
  Point at;
  Point left;
  double height;
};

std::vector<Slice> poses_along(const Road& road) {
  std::vector<Slice> poses;
  for (std::size_t i = 0; i < road.line.size(); ++i) {
    const Point way =
        road.line[std::min(i + 1, road.line.size() - 1)] - road.line[i == 0 ? 0 : i - 1];
    if (norm(way) > 0)
      poses.push_back({road.line[i], left_of(way) * (1 / norm(way)), road.heights[i] + kPavementM});
  }
  return poses;
}

/// Joins each outline (x to the left, y up) at its pose to the next.
void loft(Mesh& mesh, Point origin, const std::vector<std::pair<Slice, const Line*>>& sections) {
  const Line& first = *sections.front().second;
  for (std::size_t edge = 0; edge + 1 < first.size(); ++edge) {
    const double width = std::max(1.0, distance(first[edge], first[edge + 1]));
    double along = 0;
    for (std::size_t i = 0; i < sections.size(); ++i) {
      const auto& [pose, outline] = sections[i];
      if (i > 0)
        along += distance(sections[i - 1].first.at, pose.at) +
                 distance((*sections[i - 1].second)[edge], (*outline)[edge]);
      std::uint32_t last = 0;
      for (const int side : {0, 1}) {
        const Point p = (*outline)[edge + side];
        last = add_vertex(mesh, origin, pose.at + pose.left * p.x, pose.height + p.y,
                          {1.0 * side, along / width});
      }
      if (i > 0)
        mesh.indices.insert(mesh.indices.end(),
                            {last - 3, last - 1, last - 2, last - 2, last - 1, last});
    }
  }
}

void sweep(Mesh& mesh, Point origin, const std::vector<Slice>& poses, const Line& outline) {
  std::vector<std::pair<Slice, const Line*>> sections;
  sections.reserve(poses.size());
  for (const Slice& pose : poses) sections.emplace_back(pose, &outline);
  loft(mesh, origin, sections);
}

/// A solid `thickness` long around a pose, between two outlines with as many points.
void slab(Mesh& mesh, Point origin, Slice pose, double thickness, const Line& inner,
          const Line& outer) {
  Slice ahead = pose;
  ahead.at = pose.at - left_of(pose.left) * (thickness / 2);
  pose.at = pose.at + left_of(pose.left) * (thickness / 2);
  loft(mesh, origin, {{pose, &inner}, {pose, &outer}});
  loft(mesh, origin, {{pose, &outer}, {ahead, &outer}});
  loft(mesh, origin, {{ahead, &outer}, {ahead, &inner}});
}

Line arch(double half_width, double wall) {
  constexpr int kFacets = 10;
  Line outline{{half_width, -kPavementM}};
  for (int i = 0; i <= kFacets; ++i) {
    const Point round = heading(std::numbers::pi * i / kFacets);
    outline.push_back({half_width * round.x, wall + 0.7 * half_width * round.y});
  }
  outline.push_back({-half_width, -kPavementM});
  return outline;
}

/// A block as high as the ground, from a tunnel's end inwards, with the bore through it.
void add_portal(Mesh& mesh, Point origin, const Terrain& terrain, Slice end, double inwards,
                double half_width, double cell_size) {
  const double thickness = 3.5 * cell_size;
  const Point way = left_of(end.left) * -inwards;
  const Line bore = arch(half_width, kBoreWallM);
  const double side = half_width + 2.5 * cell_size;
  const double top = std::fmax(kBoreWallM + half_width + 1,
                               terrain.height_at(end.at + way * thickness) - end.height);
  Line wall;
  for (std::size_t i = 0; i < bore.size(); ++i)
    wall.push_back(i == 0 || i + 1 == bore.size() ? Point{std::copysign(side, bore[i].x), -1}
                                                  : Point{side * bore[i].x / half_width, top});
  end.at = end.at + way * (thickness / 2);
  slab(mesh, origin, end, thickness, bore, wall);
}

void add_piers(Mesh& mesh, Point origin, const Terrain& terrain, const std::vector<Slice>& poses,
               double half_width) {
  constexpr double kSpanM = 30;
  double since = kSpanM;
  for (std::size_t i = 0; i < poses.size(); ++i) {
    if (i > 0) since += distance(poses[i - 1].at, poses[i].at);
    if (since < kSpanM && i + 1 < poses.size()) continue;
    since = 0;
    const double bed = terrain.height_at(poses[i].at) -
                       terrain.water_depth.get(terrain.frame.cell_at(poses[i].at), 0);
    const double foot = std::fmin(bed - poses[i].height, -2) - 2;
    const Line outline = Box{{-0.6 * half_width, foot}, {0.6 * half_width, -1}}.outline().front();
    slab(mesh, origin, poses[i], 2, Line(outline.size(), {0, foot / 2}), outline);
  }
}
}  // namespace

std::vector<Mesh> build_meshes(const Terrain& terrain, const Grading& grading,
                               const std::vector<Road>& roads, const CrossSection& section) {
  const Box box = grading.frame().box();
  const Point origin = box.centre();
  Mesh surface{"road", {0.08, 0.08, 0.09}};
  Mesh decks{"bridge decks", {0.75, 0.73, 0.68}};
  Mesh piers{"bridge piers", {0.6, 0.58, 0.55}};
  Mesh tubes{"tunnel tubes", {0.25, 0.24, 0.23}};
  Mesh portals{"tunnel portals", {0.7, 0.66, 0.58}};
  double widest_m = section.width_m;
  for (const Road& road : roads) {
    const double half = section.of(road).width_m / 2;
    const double edge = half + 0.5;
    widest_m = std::max(widest_m, 2 * half);
    std::vector<Slice> poses = poses_along(road);
    const auto outside = [&](const Slice& pose) { return !box.contains(pose.at); };
    poses.erase(poses.begin(), std::ranges::find_if_not(poses, outside));
    while (!poses.empty() && outside(poses.back())) poses.pop_back();
    if (poses.size() < 2) continue;
    sweep(surface, origin, poses, {{-half, 0}, {half, 0}});
    if (road.structure == Structure::kBridge) {
      sweep(decks, origin, poses,
            {{half, 0},
             {half, 1},
             {edge, 1},
             {edge, -0.6},
             {half / 2, -1.6},
             {-half / 2, -1.6},
             {-edge, -0.6},
             {-edge, 1},
             {-half, 1},
             {-half, 0}});
      add_piers(piers, origin, terrain, poses, half);
    } else if (road.structure == Structure::kTunnel) {
      sweep(tubes, origin, poses, arch(edge, kBoreWallM));
      for (const auto& [end, inwards] : {std::pair(poses.front(), 1), {poses.back(), -1}})
        add_portal(portals, origin, terrain, end, inwards, edge, grading.frame().cell_size);
    }
  }
  const double coarsest =
      std::max(1.5 * terrain.frame.cell_size, std::max(box.width(), box.height()) / 400);
  std::vector<Mesh> meshes{GroundMesh(grading, roads, widest_m / 2, coarsest).mesh,
                           surface,
                           decks,
                           piers,
                           tubes,
                           portals};
  std::erase_if(meshes, [](const Mesh& mesh) { return mesh.indices.empty(); });
  return meshes;
}

}  // namespace wend
