#include "map/arrangement.hpp"

#include <filesystem>
#include <map>

#include "core/text.hpp"
#include "io/file.hpp"
#include "style/rivals.hpp"

namespace wend {

namespace {
/// Gives each of several generated networks one colour, under its file's name.
void tell_networks_apart(Scene& scene) {
  std::vector<Scene::Vectors*> networks;
  for (Scene::Vectors& vectors : scene.vectors)
    if (vectors.layer.name == "roads" && vectors.layer.find({"flow"})) networks.push_back(&vectors);
  for (std::size_t i = 0; i < networks.size() && networks.size() > 1; ++i) {
    const std::string name = name_of_file(scene, networks[i]->path);
    networks[i]->style = {Shape::kLine, "", {rival_symbol(name, i, networks.size())}, "", 3};
    for (Scene::Vectors& trails : scene.vectors)
      if (trails.path == networks[i]->path && trails.layer.name == "trails") {
        trails.style = networks[i]->style;
        Symbol& symbol = trails.style.symbols.front();
        symbol = {"", "Trails of " + name, symbol.colour, symbol.size_mm / 2, true};
      }
  }
}

/// A score shows the generated roads in its own way, a comparison all of them, and several routes
/// have a colour each.
void hide_repeated_roads(Scene& scene) {
  const bool scored = has_layer(scene, "predicted");
  const bool compared = has_layer(scene, "compared");
  for (Scene::Vectors& vectors : scene.vectors) {
    const std::string& name = vectors.layer.name;
    if ((scored && name == "roads") || (compared && is_one_of(name, "predicted missed")) ||
        (scored && name == "zones" && vectors.layer.find({"f1"})))
      vectors.style.shown = false;
    if (name == "culverts" && vectors.layer.find({"route"}) && has_layer(scene, "routes"))
      vectors.style.shown = false;
    if (compared && name == "reference")
      vectors.style = {Shape::kLine, "", {{"", "Real road", {0x4d4d4d, 0.45}, 1.0}}, "", 4};
  }
}

/// Gives the same result of several runs a colour for each, and their files' names.
void tell_runs_apart(Scene& scene) {
  std::map<std::string, std::vector<Scene::Vectors*>> results;
  for (Scene::Vectors& vectors : scene.vectors)
    if (const Layer& layer = vectors.layer;
        is_one_of(layer.name, "projects sites served worst links paths routes") ||
        (layer.name == "roads" && layer.find({"route"}) && !has_layer(scene, "routes")))
      results[layer.name].push_back(&vectors);
  for (const auto& [name, runs] : results)
    for (std::size_t i = 0; i < runs.size() && runs.size() > 1; ++i)
      for (Symbol& symbol : runs[i]->style.symbols) {
        symbol.label += " (" + name_of_file(scene, runs[i]->path) + ")";
        if (!is_one_of(symbol.value, "bridge tunnel"))
          symbol.colour = rival_symbol("", i, runs.size()).colour;
        // The earlier ones are wider, so that they show where the runs agree.
        symbol.size_mm *=
            1 + 0.6 * static_cast<double>(std::min<std::size_t>(runs.size() - 1 - i, 3));
      }
}

/// Where several routes have a colour each, only their bridges and tunnels are drawn, on top.
void lift_spans(Scene& scene) {
  for (Scene::Vectors& vectors : scene.vectors) {
    const auto structure = vectors.layer.find({"structure"});
    const auto is_own_route = [&](const Scene::Vectors& other) {
      return other.path == vectors.path && other.layer.name == "routes";
    };
    if (vectors.layer.name != "roads" || !structure ||
        std::ranges::none_of(scene.vectors, is_own_route))
      continue;
    std::erase_if(vectors.layer.features, [&](const Feature& piece) {
      return to_text(piece.values[*structure]) == "surface";
    });
    std::erase_if(vectors.style.symbols,
                  [](const Symbol& symbol) { return symbol.value == "surface"; });
    for (Symbol& span : vectors.style.symbols) {
      span.size_mm *= 1.5;
      if (span.value == "bridge") span.colour = {0xe6007e};  // A route may be blue.
    }
    vectors.style.depth = 5;
  }
}
}  // namespace

bool has_layer(const Scene& scene, std::string_view name) {
  return std::ranges::any_of(scene.vectors, [&](const auto& v) { return v.layer.name == name; });
}

std::string name_of_file(const Scene& scene, const std::string& path) {
  const std::filesystem::path own = std::filesystem::absolute(Source(path).path);
  for (const auto& [source, metadata] : scene.sources)
    if (const auto other = std::filesystem::absolute(Source(source).path);
        other != own && other.filename() == own.filename())
      return (own.parent_path().filename() / own.filename()).string();
  return own.filename().string();
}

void arrange_layers(Scene& scene) {
  lift_spans(scene);
  std::ranges::stable_sort(scene.vectors, {},
                           [](const Scene::Vectors& v) { return v.style.depth; });
  tell_networks_apart(scene);
  tell_runs_apart(scene);
  hide_repeated_roads(scene);
}

}  // namespace wend
