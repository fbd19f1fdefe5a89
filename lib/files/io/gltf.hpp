#pragma once

#include "earthworks/mesh.hpp"

namespace wend {

/// Writes a glTF binary, or its text form if the name ends in .gltf. Its asset's extras hold the
/// origin, the CRS and how it was made.
void write_glb(const std::string& path, const std::vector<Mesh>& meshes, Point origin,
               const std::string& crs);

}  // namespace wend
