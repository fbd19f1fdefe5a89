#include "read/trails.hpp"

#include <filesystem>

#include "io/osm.hpp"

namespace wend {

Layer read_trails(const Source& source, const Window& window) {
  if (!source.layer.empty() || is_osm(source)) return {};
  // A format of one layer has the others in files beside it.
  std::string trails = path_beside(source.path, "trails");
  if (const Catalogue own = read_catalogue(source.path); own.has("trails"))
    trails = source.path + "|layername=trails";
  else if (!std::filesystem::exists(trails))
    return {};
  for (Layer& layer : read_layers(trails, window))
    if (layer.find({"kind"}) && layer.find({"max_grade"})) return std::move(layer);
  return {};
}

void append_trails(Layer& roads, Layer trails) {
  for (Feature& trail : trails.features) {
    const std::vector<Value> own = std::exchange(trail.values, {});
    for (const Field& field : roads.fields) {
      const auto same = trails.find({field.name == "class" ? "kind" : field.name});
      trail.values.push_back(same ? own[*same] : Value());
    }
    roads.features.push_back(std::move(trail));
  }
}

}  // namespace wend
