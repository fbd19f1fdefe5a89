#include "io/gltf.hpp"

#include <tiny_gltf.h>

#include <sstream>

#include "core/error.hpp"
#include "io/file.hpp"
#include "io/provenance.hpp"

namespace wend {

namespace {
using Vector = std::array<float, 3>;

std::vector<Vector> normals_of(const Mesh& mesh) {
  std::vector<Vector> normals(mesh.vertices.size());
  for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
    const auto side = [&](std::size_t corner, int axis) {
      return mesh.vertices[mesh.indices[i + corner]][axis % 3] -
             mesh.vertices[mesh.indices[i]][axis % 3];
    };
    for (int axis = 0; axis < 3; ++axis)
      for (std::size_t corner = 0; corner < 3; ++corner)
        normals[mesh.indices[i + corner]][axis] +=
            side(1, axis + 1) * side(2, axis + 2) - side(1, axis + 2) * side(2, axis + 1);
  }
  for (Vector& n : normals) {
    const float size = std::hypot(n[0], n[1], n[2]);
    n = size > 0 ? Vector{n[0] / size, n[1] / size, n[2] / size} : Vector{0, 1, 0};
  }
  return normals;
}

template <class T>
int add_accessor(tinygltf::Model& model, const std::vector<T>& values) {
  constexpr bool kVectors = std::is_same_v<T, Vector>;
  constexpr bool kIndices = std::is_integral_v<T>;
  auto& data = model.buffers.front().data;
  tinygltf::BufferView& view = model.bufferViews.emplace_back();
  view.buffer = 0;
  view.byteOffset = data.size();
  view.byteLength = values.size() * sizeof(T);
  view.target = kIndices ? TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER : TINYGLTF_TARGET_ARRAY_BUFFER;
  const auto* bytes = reinterpret_cast<const unsigned char*>(values.data());
  data.insert(data.end(), bytes, bytes + view.byteLength);
  tinygltf::Accessor& accessor = model.accessors.emplace_back();
  accessor.bufferView = static_cast<int>(model.bufferViews.size()) - 1;
  accessor.count = values.size();
  accessor.type = kIndices   ? TINYGLTF_TYPE_SCALAR
                  : kVectors ? TINYGLTF_TYPE_VEC3
                             : TINYGLTF_TYPE_VEC2;
  accessor.componentType =
      kIndices ? TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT : TINYGLTF_COMPONENT_TYPE_FLOAT;
  if constexpr (kVectors)
    for (int axis = 0; axis < 3; ++axis) {
      const auto [least, most] =
          std::ranges::minmax(values, {}, [axis](const Vector& v) { return v[axis]; });
      accessor.minValues.push_back(least[axis]);
      accessor.maxValues.push_back(most[axis]);
    }
  return accessor.bufferView;
}
}  // namespace

void write_glb(const std::string& path, const std::vector<Mesh>& meshes, Point origin,
               const std::string& crs) {
  tinygltf::Model model;
  model.asset.version = "2.0";
  model.asset.generator = fmt::format("Wend {}", version());
  tinygltf::Value::Object extras{{"origin_x", tinygltf::Value(origin.x)},
                                 {"origin_y", tinygltf::Value(origin.y)},
                                 {"crs", tinygltf::Value(crs)}};
  for (const auto& [key, value] : provenance()) extras[key] = tinygltf::Value(value);
  model.asset.extras = tinygltf::Value(extras);
  model.buffers.emplace_back();
  model.scenes.emplace_back();
  model.defaultScene = 0;
  for (const Mesh& mesh : meshes) {
    const int number = static_cast<int>(model.meshes.size());
    tinygltf::Material& material = model.materials.emplace_back();
    material.name = mesh.name;
    material.doubleSided = true;
    material.pbrMetallicRoughness.baseColorFactor = {mesh.colour[0], mesh.colour[1], mesh.colour[2],
                                                     1};
    material.pbrMetallicRoughness.metallicFactor = 0;
    tinygltf::Primitive& primitive = model.meshes.emplace_back().primitives.emplace_back();
    primitive.mode = TINYGLTF_MODE_TRIANGLES;
    primitive.material = number;
    primitive.attributes["POSITION"] = add_accessor(model, mesh.vertices);
    primitive.attributes["NORMAL"] = add_accessor(model, normals_of(mesh));
    if (!mesh.texture.empty())
      primitive.attributes["TEXCOORD_0"] = add_accessor(model, mesh.texture);
    primitive.indices = add_accessor(model, mesh.indices);
    model.nodes.emplace_back().mesh = number;
    model.nodes.back().name = model.meshes.back().name = mesh.name;
    model.scenes.front().nodes.push_back(number);
  }
  std::ostringstream bytes;
  if (!tinygltf::TinyGLTF().WriteGltfSceneToStream(&model, bytes, false,
                                                   !has_extension(path, {".gltf"})))
    throw Error("cannot encode {}", path);
  write_file(path, bytes.view());
}

}  // namespace wend
