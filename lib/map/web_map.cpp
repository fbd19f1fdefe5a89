#include "map/web_map.hpp"

#include <nlohmann/json.hpp>

#include "core/report.hpp"
#include "geometry/geos.hpp"
#include "graph/graph.hpp"
#include "io/file.hpp"
#include "map/backdrop.hpp"
#include "map/canvas.hpp"
#include "map/figures.hpp"

namespace wend {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::size_t kPictureBytes = 3'000'000;
constexpr std::size_t kFeatureBytes = 4'800'000;

std::string css(Colour colour) { return fmt::format("#{:06x}", colour.rgb); }

Json picture_of(const Scene& scene, int size, std::size_t most_bytes) {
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
    canvas.paste(backdrop(scene, pixels));
    if (const std::string png = base64(canvas.png()); png.size() <= most_bytes)
      return "data:image/png;base64," + png;
  }
}

/// The ground alone, and then with each other raster on it.
Json backdrops_of(Scene scene, int size) {
  Json all = Json::array();
  std::vector<bool> shown;
  for (Scene::Raster& raster : scene.rasters) shown.push_back(std::exchange(raster.shown, false));
  for (std::size_t i = 0; i < scene.rasters.size(); ++i) {
    scene.rasters[i].shown = true;
    const Ramp& ramp = scene.rasters[i].ramp;
    Json colours = Json::array();
    for (int step = 0; step <= 8; ++step)
      colours.push_back(
          css(ramp.at(std::lerp(ramp.stops.front().first, ramp.stops.back().first, step / 8.0))));
    Json classes = Json::array();
    for (std::size_t k = 0; k < ramp.classes.size(); ++k)
      classes.push_back({ramp.classes[k],
                         css(mix({0xffffff}, ramp.stops[k].second, ramp.stops[k].second.alpha))});
    all.push_back({{"name", ramp.title},
                   {"classes", classes},
                   {"shown", static_cast<bool>(shown[i])},
                   {"colours", colours},
                   {"range", ramp.label(ramp.stops.front().first) + " to " +
                                 ramp.label(ramp.stops.back().first)},
                   {"picture", picture_of(scene, size, kPictureBytes / scene.rasters.size())}});
    scene.rasters[i].shown = false;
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

std::string text_for(const Field& field, const Value& value) {
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return std::to_string(*whole);
  if (const auto* real = std::get_if<double>(&value)) return figure_of(field.name, *real);
  return to_text(value);
}

/// The order in which a layer's features get their labels, the most populous first.
std::vector<int> labelled(const Layer& layer) {
  constexpr std::size_t kMost = 3000;
  const auto people = layer.find({"population", "people"});
  std::vector<int> order = order_by(layer.features.size(), [&](int i) {
    return people ? -number_in(layer.features[i].values[*people]).value_or(0) : 0;
  });
  order.resize(std::min(order.size(), kMost));
  return order;
}

/// Each feature is [symbol, parts, values].
Json layer_of(const Scene::Vectors& vectors, Point origin, double unit_m, bool with_fields) {
  Json layer{
      {"name", vectors.layer.name},
      {"title", heading_of(vectors.layer.name)},
      {"shown", vectors.style.shown},
      {"shape", std::array{"point", "line", "polygon"}.at(static_cast<int>(vectors.layer.shape))},
      {"opacity", vectors.style.opacity},
      {"fields", Json::array()},
      {"features", Json::array()}};
  for (const Field& field : vectors.layer.fields)
    if (with_fields) layer["fields"].push_back(heading_of(field.name));
  if (const auto field = vectors.layer.find({vectors.style.label_field});
      field && with_fields && vectors.layer.shape != Shape::kPolygon)
    layer["labels"] = {{"field", *field},
                       {"steps", vectors.style.label_field == "step"},
                       {"order", labelled(vectors.layer)}};
  for (const Symbol& symbol : vectors.style.symbols)
    layer["symbols"].push_back({{"label", symbol.label},
                                {"colour", css(symbol.colour)},
                                {"alpha", symbol.colour.alpha},
                                {"size", symbol.size_mm}});
  for (const Feature& feature : vectors.layer.features) {
    Json parts = Json::array();
    for (const Point p : feature.points) parts.push_back(steps_of({p}, origin, unit_m));
    for (const Line& line : feature.lines) parts.push_back(steps_of(line, origin, unit_m));
    for (const Polygon& polygon : feature.polygons)
      for (const Line& ring : polygon) parts.push_back(steps_of(ring, origin, unit_m));
    Json values = Json::array();
    for (std::size_t i = 0; i < layer["fields"].size(); ++i)
      values.push_back(text_for(vectors.layer.fields[i], feature.values[i]));
    layer["features"].push_back({vectors.style.symbol_of(vectors.layer, feature), parts, values});
  }
  return layer;
}

std::string text_of(const Json& json) {
  std::string safe;
  for (const char c : json.dump(-1, ' ', false, Json::error_handler_t::replace))
    safe += c == '<' ? "\\u003c" : std::string{c};
  return safe;
}

}  // namespace

std::string web_map(const Scene& scene, int size) {
  constexpr double kFinestSteps = 60'000;
  constexpr int kAttempts = 6;
  Json map{{"width", scene.box.width()},
           {"height", scene.box.height()},
           {"around", css(scene.in_sea ? kSea : Colour{0xf1f3f5})}};
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    const double unit_m =
        std::max(scene.box.width(), scene.box.height()) / kFinestSteps * std::pow(2, attempt);
    map["unit"] = unit_m;
    map["layers"] = Json::array();
    for (const Scene::Vectors& vectors : scene.vectors)
      if (attempt < 2 || vectors.layer.name != "junctions")
        map["layers"].push_back(layer_of(vectors, scene.box.low, unit_m,
                                         attempt < 3 || (vectors.layer.name != "predicted" &&
                                                         vectors.layer.name != "reference")));
    if (text_of(map).size() <= kFeatureBytes) break;
    if (attempt + 1 == kAttempts)
      note("the report is large, since it has very many features; --window takes a part");
  }
  map["backdrops"] = backdrops_of(scene, size);
  return text_of(map);
}

}  // namespace wend
