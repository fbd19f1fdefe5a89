#pragma once

#include "earthworks/mesh.hpp"

namespace wend {

/// Returns its number.
inline std::uint32_t add_vertex(Mesh& mesh, Point origin, Point p, double height, Point texture) {
  mesh.vertices.push_back({static_cast<float>(p.x - origin.x), static_cast<float>(height),
                           static_cast<float>(origin.y - p.y)});
  mesh.texture.push_back({static_cast<float>(texture.x), static_cast<float>(texture.y)});
  return static_cast<std::uint32_t>(mesh.vertices.size() - 1);
}

}  // namespace wend
