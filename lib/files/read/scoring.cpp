#include "read/scoring.hpp"

#include <filesystem>

#include "core/error.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "graph/overlaps.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/products.hpp"
#include "read/overlays.hpp"
#include "read/trails.hpp"
#include "recognise/contents.hpp"

namespace wend {

namespace {
Layer fields_to_keep(const Layer& layer, bool ours) {
  Layer kept{layer.name, layer.shape, {}, std::vector<Feature>(layer.features.size())};
  for (std::size_t field = 0; field < layer.fields.size(); ++field) {
    const std::string name = lower(layer.fields[field].name);
    if (ours ? is_one_of(name, "matched length_m outcome distance_m")
             : !is_one_of(name, "name class"))
      continue;
    kept.fields.push_back(layer.fields[field]);
    for (std::size_t i = 0; i < layer.features.size(); ++i)
      kept.features[i].values.push_back(layer.features[i].values[field]);
  }
  return kept;
}

void take_towns(Generated& generated, const Layer& layer) {
  const auto text = [&](const Feature& town, const char* name) {
    const auto field = layer.find({name});
    return field ? to_text(town.values[*field]) : "";
  };
  for (const Feature& town : layer.features)
    for (const Point place : town.points) {
      generated.towns.push_back(place);
      generated.places.push_back({text(town, "name"), place,
                                  to_number(text(town, "population")).value_or(0),
                                  text(town, "class") == "major"});
    }
}

/// A field `status` of other makers may call every road existing, and then tells nothing.
void take_roads(Generated& generated, const Layer& layer, bool ours) {
  const auto status = layer.find({"status"});
  const auto has_status = [&](const Feature& road, std::string_view word) {
    return status && to_text(road.values[*status]) == word;
  };
  const bool planned = ours || std::ranges::any_of(layer.features, [&](const Feature& road) {
                         return has_status(road, "new");
                       });
  std::vector<Road> roads = roads_of(layer);
  auto road = roads.begin();
  for (int number = 0; number < std::ssize(layer.features); ++number)
    for (std::size_t i = 0; i < layer.features[number].lines.size(); ++i, ++road) {
      road->existing = planned && has_status(layer.features[number], "existing");
      road->feature = number;
    }
  generated.fields = fields_to_keep(layer, ours);
  generated.roads = clip_roads(ours ? roads : without_overlaps(roads), generated.area);
  for (const Road& own : generated.roads) {
    (own.existing ? generated.given : generated.all).push_back(own.line);
    if (!own.existing) (own.major ? generated.major : generated.minor).push_back(own.line);
  }
}
}  // namespace

Generated read_generated(const std::string& source, const std::string& boundary, double margin_m) {
  const std::string path = Source(source).path;
  const Catalogue catalogue = read_catalogue(path);
  const LayerQuery query{{Shape::kLine}, "roads"};
  Generated generated{read_catalogue(source).crs};
  Layer layer =
      layer_for(source, {generated.crs.empty() ? kLonLat : generated.crs}, Role::kRoads, query);
  const bool ours = catalogue.metadata.contains("WEND_FORMAT");
  if (!layer.box().empty() &&
      !(is_metric(generated.crs) && (ours || scale_error(generated.crs, layer.box()) < 0.01))) {
    generated.crs = choose_crs(Transform(generated.crs, kLonLat)(layer.box()));
    layer = layer_for(source, {generated.crs}, Role::kRoads, query);
  }
  if (!boundary.empty()) {
    generated.area = read_boundary(boundary, {generated.crs});
    if (!layer.box().empty() && layer.box().overlap(bounds(generated.area)).empty())
      refuse_disjoint(boundary, bounds(generated.area), generated.crs, layer.box(), generated.crs);
  } else if (catalogue.has("area")) {
    generated.area = read_boundary(path, {generated.crs});
  } else if (std::filesystem::exists(path_beside(path, "area"))) {
    generated.area = read_boundary(path_beside(path, "area"), {generated.crs});
  } else {
    if (layer.box().empty()) throw Error("{} has no roads to score", source);
    note("{} has no area, so the rectangle around its roads is scored; `boundary` sets another",
         path);
    generated.area = {layer.box().grown(margin_m).outline()};
  }
  take_roads(generated, layer, ours);
  if (layer.find({"flow"}))
    generated.trails = clip(read_trails(Source(source), {generated.crs}).lines(), generated.area);
  if (catalogue.has("towns"))
    take_towns(generated, read_layer(path + "|layername=towns", {generated.crs}, {}));
  return generated;
}

Generated read_rival(const std::string& source, const Generated& first) {
  Generated rival{.crs = first.crs, .area = first.area, .towns = first.towns};
  const Layer layer = layer_for(source, {first.crs}, Role::kRoads, {{Shape::kLine}, "roads"});
  if (!layer.box().empty() && layer.box().overlap(bounds(first.area)).empty())
    refuse_disjoint(source, layer.box(), first.crs, bounds(first.area), first.crs);
  take_roads(rival, layer, read_catalogue(Source(source).path).metadata.contains("WEND_FORMAT"));
  return rival;
}

std::vector<Road> read_reference_roads(const std::string& source, const std::string& crs,
                                       const Area& area, const RoadFilter& filter) {
  const std::vector<Road> roads = read_roads(source, {crs, bounds(area)}, filter);
  std::vector<Road> inside = clip_roads(roads, area);
  if (inside.empty()) refuse_disjoint(source, bounds(lines_of(roads)), crs, bounds(area), crs);
  return inside;
}

Lines read_reference(const std::string& source, const std::string& crs, const Area& area,
                     const RoadFilter& filter) {
  return lines_of(read_reference_roads(source, crs, area, filter));
}

}  // namespace wend
