#include "map/web_map.hpp"

#include "core/report.hpp"
#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "io/file.hpp"
#include "io/json.hpp"
#include "map/arrangement.hpp"
#include "map/backdrop.hpp"
#include "map/canvas.hpp"
#include "map/figures.hpp"
#include "map/labels.hpp"
#include "map/readings.hpp"

namespace wend {
namespace {

constexpr std::size_t kPictureBytes = 3'000'000;
constexpr std::size_t kReadingBytes = 1'500'000;
constexpr std::size_t kFeatureBytes = 4'800'000;

std::string css(Colour colour) { return fmt::format("#{:06x}", colour.rgb); }

Json picture_of(const Scene& scene, const Scene::Raster& raster, int size, std::size_t most_bytes) {
  for (;; size = size * 4 / 5) {
    const double pixel_m = std::max(scene.box.width(), scene.box.height()) / size;
    const auto count = [&](double metres) {
      return std::max(1, static_cast<int>(std::lround(metres / pixel_m)));
    };
    const Frame pixels{count(scene.box.width()),
                       count(scene.box.height()),
                       {scene.box.low.x, scene.box.high.y},
                       pixel_m,
                       scene.crs};
    Canvas canvas(pixels.width, pixels.height);
    canvas.paste(backdrop(scene, pixels, {&raster}));
    if (const std::string png = base64(canvas.png()); png.size() <= most_bytes)
      return "data:image/png;base64," + png;
  }
}

/// Tells a switch from its namesake of another run.
std::string of_file(const Scene& scene, const std::string& path) {
  return path.empty() ? "" : " (" + name_of_file(scene, path) + ")";
}

/// Its classes, or else the value at each stop, with their colours as they look on white.
Json key_of(const Ramp& ramp) {
  Json key = Json::array();
  for (std::size_t k = 0; k < ramp.stops.size(); ++k) {
    const auto [value, colour] = ramp.stops[k];
    key.push_back({k < ramp.classes.size() ? ramp.classes[k] : reading_of(ramp, value),
                   css(mix({0xffffff}, colour, colour.alpha))});
  }
  return key;
}

/// The ground alone, and then with each other raster on it.
Json backdrops_of(const Scene& scene, int size) {
  Json all = Json::array();
  for (const Scene::Raster& raster : scene.rasters) {
    const Ramp& ramp = raster.ramp;
    const bool has_namesake = std::ranges::count(scene.rasters, ramp.title, [](const auto& own) {
                                return own.ramp.title;
                              }) > 1;
    all.push_back(
        {{"name", ramp.title + (has_namesake ? of_file(scene, raster.path) : "")},
         {"key", key_of(ramp)},
         {"shown", raster.shown},
         {"picture", picture_of(scene, raster, size, kPictureBytes / scene.rasters.size())}});
    if (!raster.is_terrain)
      all.back()["readings"] = readings_of(scene, raster, kReadingBytes / scene.rasters.size());
  }
  return all;
}

/// Whole steps of `unit_m`, each from the point before.
Json steps_of(const Line& line, Point origin, double unit_m) {
  Json steps = Json::array();
  Point before;
  for (const Point p : line.size() > 2 ? simplify(line, unit_m) : line) {
    const Point at{std::round((p.x - origin.x) / unit_m), std::round((p.y - origin.y) / unit_m)};
    if (!std::isfinite(at.x + at.y)) continue;
    for (const double step : {at.x - before.x, at.y - before.y})
      steps.push_back(static_cast<std::int64_t>(step));
    before = at;
  }
  return steps;
}

/// Safe inside a script element.
std::string text_of(const Json& json) {
  std::string safe;
  for (const char c : json_text(json)) safe += c == '<' ? "\\u003c" : std::string{c};
  return safe;
}

/// An object's text with one more member. Features go in as text, since their tree would be large.
std::string with_list(const Json& object, const char* key, const std::string& items) {
  std::string text = text_of(object);
  text.pop_back();
  return fmt::format(R"({},"{}":[{}]}})", text, key, items);
}

/// The fields that a reader is shown. Wend's own are put in words, and a user's stay as they are.
class Fields {
 public:
  Fields(const Scene& scene, const Scene::Vectors& vectors, bool any) : layer_(vectors.layer) {
    const Metadata* own = nullptr;
    for (const auto& [path, metadata] : scene.sources)
      if (Source(path).path == vectors.path && metadata.contains("WEND_TOOL")) own = &metadata;
    if (own != nullptr) run = {own->at("WEND_TOOL"), currency_of(object_in(*own, "WEND_SUMMARY"))};
    for (std::size_t i = 0; any && i < layer_.fields.size(); ++i) {
      const std::string& name = layer_.fields[i].name;
      if (own != nullptr && is_one_of(name, "from_node to_node node importance limit_minutes"))
        continue;
      shown.push_back(i);
      ours_.push_back(own != nullptr && is_own_field(name));
      headings.push_back(ours_.back() ? heading_of(name, run) : name);
    }
  }

  Json values_of(const Feature& feature) const {
    Json values = Json::array();
    for (std::size_t i = 0; i < shown.size(); ++i) {
      const Value& value = feature.values[shown[i]];
      const std::string& name = layer_.fields[shown[i]].name;
      const auto* real = std::get_if<double>(&value);
      const auto* text = std::get_if<std::string>(&value);
      if (ours_[i] && is_one_of(name, "connected matched") && number_in(value)) {
        values.push_back(number_in(value) == 1 ? "yes" : "no");
        continue;
      }
      values.push_back(real != nullptr
                           ? (ours_[i] ? figure_of(name, *real) : fmt::format("{:.15g}", *real))
                       : ours_[i] && text != nullptr && !text->empty() ? figure_of(name, *text)
                                                                       : to_text(value));
    }
    return values;
  }

  /// Among those shown.
  Json place_of(const std::vector<std::string>& names) const {
    const auto at = std::ranges::find(shown, layer_.find(names).value_or(layer_.fields.size()));
    return at == shown.end() ? Json() : Json(at - shown.begin());
  }

  Run run;
  std::vector<std::size_t> shown;
  std::vector<std::string> headings;

 private:
  const Layer& layer_;
  std::vector<bool> ours_;
};

Json labels_of(const Scene& scene, const Scene::Vectors& vectors, const Json& field) {
  constexpr std::size_t kMost = 3000;
  std::vector<int> order = label_order(vectors.layer);
  order.resize(std::min(order.size(), kMost));
  Json labels{{"field", field}, {"order", order}, {"texts", Json::array()}};
  for (const int i : order)
    labels["texts"].push_back(label_of(
        vectors.layer.features[i].values[*vectors.layer.find({vectors.style.label_field})]));
  if (is_numbered(vectors))
    for (const std::optional<Point>& at : number_anchors(scene, vectors.layer))
      labels["anchors"].push_back(at ? Json{at->y - scene.box.low.y, at->x - scene.box.low.x}
                                     : Json());
  return labels;
}

/// Each feature is [symbol, parts, values].
std::string layer_of(const Scene& scene, const Scene::Vectors& vectors, double unit_m,
                     bool with_fields, bool with_features) {
  const Fields fields(scene, vectors, with_fields);
  const bool has_namesake = std::ranges::count(scene.vectors, vectors.layer.name,
                                               [](const auto& own) { return own.layer.name; }) > 1;
  Json layer{
      {"name", vectors.layer.name},
      {"title", heading_of(vectors.layer.name, fields.run) +
                    (has_namesake ? of_file(scene, vectors.path) : "")},
      {"shown", vectors.style.shown},
      {"shape", std::array{"point", "line", "polygon"}.at(static_cast<int>(vectors.layer.shape))},
      {"opacity", vectors.style.opacity},
      {"fields", fields.headings},
      {"nameField", fields.place_of({"name", "label"})}};
  if (const Json field = fields.place_of({vectors.style.label_field});
      !field.is_null() && vectors.layer.shape != Shape::kPolygon)
    layer["labels"] = labels_of(scene, vectors, field);
  for (const Symbol& symbol : vectors.style.symbols)
    layer["symbols"].push_back({{"label", symbol.label},
                                {"colour", css(symbol.colour)},
                                {"alpha", symbol.colour.alpha},
                                {"size", symbol.size_mm},
                                {"dashes", symbol.dashed ? Json{kDashMm, kGapMm} : Json()}});
  const Point origin = scene.box.low;
  std::string features;
  for (const Feature& feature :
       std::span(vectors.layer.features).first(with_features ? vectors.layer.features.size() : 0)) {
    Json parts = Json::array();
    for (const Point p : feature.points) parts.push_back(steps_of({p}, origin, unit_m));
    for (const Line& line : feature.lines) parts.push_back(steps_of(line, origin, unit_m));
    for (const Polygon& polygon : feature.polygons)
      for (const Line& ring : polygon) parts.push_back(steps_of(ring, origin, unit_m));
    features +=
        (features.empty() ? "" : ",") + text_of({vectors.style.symbol_of(vectors.layer, feature),
                                                 parts, fields.values_of(feature)});
  }
  return with_list(layer, "features", features);
}

}  // namespace

std::string web_map(const Scene& scene, int size) {
  constexpr double kFinestSteps = 60'000;
  constexpr int kAttempts = 6;
  Json map{{"width", scene.box.width()},
           {"height", scene.box.height()},
           {"around", css(scene.in_sea ? kSea : Colour{0xf1f3f5})}};
  std::string layers;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    const double unit_m =
        std::max(scene.box.width(), scene.box.height()) / kFinestSteps * std::pow(2, attempt);
    map["unit"] = unit_m;
    layers.clear();
    for (const Scene::Vectors& vectors : scene.vectors)
      layers += (layers.empty() ? "" : ",") +
                layer_of(scene, vectors, unit_m,
                         attempt < 3 || !is_one_of(vectors.layer.name, "predicted reference"),
                         attempt < 2 || vectors.layer.name != "junctions");
    if (layers.size() <= kFeatureBytes) break;
    if (attempt + 1 == kAttempts) note("the report is large, since it has very many features");
  }
  map["backdrops"] = backdrops_of(scene, size);
  return with_list(map, "layers", layers);
}

}  // namespace wend
