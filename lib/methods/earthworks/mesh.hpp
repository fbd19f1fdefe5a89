#pragma once

#include <array>
#include <cstdint>

#include "earthworks/grading.hpp"

namespace wend {

/// Triangles of one material. Vertices are metres east, up and south of the scene's origin.
struct Mesh {
  std::string name;
  std::array<double, 3> colour;
  std::vector<std::array<float, 3>> vertices{};
  std::vector<std::uint32_t> indices{};
  /// Empty, or one for each vertex. The terrain's run from 0 to 1 over the graded frame, from its
  /// north-west corner. A road's run from 0 to 1 across it, and on by 1 for each width along it.
  std::vector<std::array<float, 2>> texture{};
};

/// The terrain, finer towards the roads, then road surfaces, bridge decks, piers, tunnel tubes and
/// portals; those that there are. The origin is the middle of the graded frame, at height zero.
std::vector<Mesh> build_meshes(const Terrain& terrain, const Grading& grading,
                               const std::vector<Road>& roads, const CrossSection& section);

/// Walls and roofs on the pads; none if there are no pads.
std::vector<Mesh> building_meshes(const std::vector<Pad>& pads, Point origin);

}  // namespace wend
