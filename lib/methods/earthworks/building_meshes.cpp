// The part of mesh.hpp that stands on the pads. Its texture coordinates are metres.
#include "earthworks/mesh_vertex.hpp"
#include "geometry/geos.hpp"

namespace wend {
namespace {

constexpr double kEavesM = 3.2;
constexpr double kFootingM = 1.5;  // Below the pad, so that coarse ground shows no gap.
constexpr double kPitch = 0.6;

struct Corner {
  Point at;
  double height;
};

/// A flat and convex face, anticlockwise from outside.
void add_face(Mesh& mesh, Point origin, const std::vector<Corner>& corners) {
  const Corner first = corners[0];
  const Point way =
      (corners[1].at - first.at) * (1 / std::max(1e-9, distance(corners[1].at, first.at)));
  const auto start = static_cast<std::uint32_t>(mesh.vertices.size());
  for (const Corner& corner : corners) {
    const Point off = corner.at - first.at;
    const std::uint32_t last =
        add_vertex(mesh, origin, corner.at, corner.height,
                   {dot(off, way), -std::hypot(cross(way, off), corner.height - first.height)});
    if (last >= start + 2) mesh.indices.insert(mesh.indices.end(), {start, last - 1, last});
  }
}

/// Over four corners, with its ridge the long way.
void add_gabled_roof(Mesh& walls, Mesh& roofs, Point origin, Line ring, double eaves) {
  ring.pop_back();
  if (distance(ring[0], ring[1]) < distance(ring[1], ring[2]))
    std::rotate(ring.begin(), ring.begin() + 1, ring.end());
  const double ridge = eaves + kPitch * std::min(12.0, distance(ring[1], ring[2])) / 2;
  for (int side = 0; side < 2; ++side) {
    const Corner ahead{between(ring[1], ring[2], 0.5), ridge};
    add_face(roofs, origin,
             {{ring[0], eaves}, {ring[1], eaves}, ahead, {between(ring[3], ring[0], 0.5), ridge}});
    add_face(walls, origin, {{ring[1], eaves}, {ring[2], eaves}, ahead});
    std::rotate(ring.begin(), ring.begin() + 2, ring.end());
  }
}

Line anticlockwise(Line ring) {
  double twice_area = 0;
  for (std::size_t i = 1; i < ring.size(); ++i)
    twice_area += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
  if (twice_area < 0) std::ranges::reverse(ring);
  return ring;
}

}  // namespace

std::vector<Mesh> building_meshes(const std::vector<Pad>& pads, Point origin) {
  if (pads.empty()) return {};
  Mesh walls{"building walls", {0.8, 0.75, 0.65}};
  Mesh roofs{"building roofs", {0.45, 0.14, 0.08}};
  for (const Pad& pad : pads) {
    const Line ring = anticlockwise(pad.outline.front());
    const double foot = pad.height - kFootingM;
    const double eaves = pad.height + kEavesM;
    for (std::size_t i = 1; i < ring.size(); ++i)
      add_face(walls, origin,
               {{ring[i - 1], foot}, {ring[i], foot}, {ring[i], eaves}, {ring[i - 1], eaves}});
    if (ring.size() == 5) {
      add_gabled_roof(walls, roofs, origin, ring, eaves);
      continue;
    }
    for (const Polygon& triangle : triangles_of({ring})) {
      const Line own = anticlockwise(triangle.front());
      add_face(roofs, origin, {{own[0], eaves}, {own[1], eaves}, {own[2], eaves}});
    }
  }
  std::vector meshes{walls, roofs};
  std::erase_if(meshes, [](const Mesh& mesh) { return mesh.indices.empty(); });
  return meshes;
}

}  // namespace wend
