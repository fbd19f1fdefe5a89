#include <gtest/gtest.h>

#include <map>

#include "earthworks/mesh.hpp"
#include "support/terrains.hpp"

namespace wend {

namespace {
Road level_road(double from_x, double to_x, double height,
                Structure structure = Structure::kSurface) {
  return {
      .line = {{from_x, 100}, {to_x, 100}}, .structure = structure, .heights = {height, height}};
}

Grading grade(const Terrain& terrain, const std::vector<Road>& roads, double cell_size = 0.5) {
  return {terrain, roads, {.width_m = 8}, refine(terrain.frame, cell_size, terrain.frame.box())};
}

TEST(Earthworks, VolumesOnAPlaneAreThoseOfATrapezium) {
  const Terrain terrain = plain(20, 20);
  const Volumes bank = grade(terrain, {level_road(-50, 250, 104)}).volumes();
  EXPECT_NEAR(bank.fill_m3, 200 * (8 * 4 + 1.5 * 4 * 4), 20);
  EXPECT_EQ(bank.cut_m3, 0);
  EXPECT_NEAR(grade(terrain, {level_road(-50, 250, 97)}).volumes().cut_m3, 200 * (8 * 3 + 3 * 3),
              20);
}

TEST(Earthworks, ABenchOnASlopeIsTwoTriangles) {
  const Terrain terrain =
      terrain_of(square_frame(20, 20), [](double, double y) { return 0.25 * y; });
  const Volumes bench = grade(terrain, {level_road(-50, 250, 25)}).volumes();
  EXPECT_NEAR(bench.cut_m3, 200 * (4 + 1 / (1 - 0.25)) / 2, 8);
  EXPECT_NEAR(bench.fill_m3, 200 * (4 + 1 / (1 / 1.5 - 0.25)) / 2, 8);
}

TEST(Earthworks, GroundAndTreesAreLeftAloneAtStructures) {
  Terrain terrain = plain(20, 20);
  terrain.vegetation = terrain.frame.grid(1.0F);
  const Grading grading =
      grade(terrain, {level_road(0, 100, 108), level_road(100, 150, 108, Structure::kBridge),
                      level_road(150, 200, 80, Structure::kTunnel)});
  const auto at = [&](double x, double y) { return grading.frame().cell_at({x, y}); };
  EXPECT_FLOAT_EQ(grading.height(at(99, 101)), 108);
  EXPECT_EQ(grading.vegetation(at(50, 105)), 0);
  for (const Cell c : {at(101, 101), at(170, 100), at(50, 150)}) {
    EXPECT_FLOAT_EQ(grading.height(c), 100);
    EXPECT_EQ(grading.vegetation(c), 1);
  }
}

TEST(Earthworks, TheTerrainMeshHasNoCracksAndFacesUp) {
  const Terrain terrain = plain(50, 20);
  const std::vector roads{level_road(30, 200, 101)};
  const Grading grading = grade(terrain, roads, 2);
  const Mesh ground = build_meshes(terrain, grading, roads, {}).front();
  std::map<std::pair<std::uint32_t, std::uint32_t>, int> edges;
  double area = 0;
  const auto plan = [&](std::uint32_t v) {
    return Point{ground.vertices[v][0], -ground.vertices[v][2]};
  };
  for (std::size_t i = 0; i < ground.indices.size(); i += 3) {
    const auto* corner = &ground.indices[i];
    area += cross(plan(corner[1]) - plan(corner[0]), plan(corner[2]) - plan(corner[0])) / 2;
    for (int k = 0; k < 3; ++k) ++edges[std::minmax(corner[k], corner[(k + 1) % 3])];
  }
  EXPECT_NEAR(area, 498 * 198, 1e-3);
  for (const auto& [ends, uses] : edges) {
    const Point middle = between(plan(ends.first), plan(ends.second), 0.5);
    EXPECT_TRUE(uses == 2 || std::abs(middle.x) == 249 || std::abs(middle.y) == 99);
  }
  EXPECT_LT(ground.vertices.size(), grading.frame().cells() / 4);
}
}  // namespace

}  // namespace wend
