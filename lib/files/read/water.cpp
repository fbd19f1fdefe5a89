#include "read/water.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "prepare/waters.hpp"
#include "read/waterways.hpp"
#include "recognise/contents.hpp"
#include "recognise/raster_layer.hpp"
#include "recognise/tags.hpp"
#include "recognise/words.hpp"

namespace wend {
namespace {

using words::kWaterKeys;
using words::kWaters;

/// The key `water` says which kind of water something is, whatever its value.
bool is_water(const Tags& tags) {
  return tags.any(kWaterKeys, kWaters) || tags.set("water") ||
         tags.any(kWaterKeys, words::kKindsOfWater);
}

/// Zero if the feature does not say, or says so in another unit than metres.
double width_of(const Tags& tags) {
  constexpr double kWidestM = 5000;
  std::string text = tags.set("width") ? tags["width"] : tags["width_m"];
  if (text.ends_with('m')) text.pop_back();
  const double metres = to_number(trim(text)).value_or(0);
  return metres > 0 && metres < kWidestM ? metres : 0;
}

constexpr const char* kMoreKeys = "tunnel covered location intermittent seasonal width";

bool dries_up(const Tags& tags) { return tags.set("intermittent") || tags.set("seasonal"); }
bool is_waded(const Tags& tags) {
  return dries_up(tags) || tags.any(words::kWaterwayKeys, words::kWadedWaterways);
}

Layer osm_water_lines(const std::string& source, const Window& window) {
  return read_tagged(source, window, name_of(Role::kWater), Shape::kLine, "waterway natural",
                     "river canal stream coastline", kMoreKeys);
}

/// Visits the features that are water under the open sky, and on request those in culverts.
template <class Visit>
void for_each_water(const Layer& layer, bool with_culverts, Visit visit) {
  // A layer of many themes says which features are water. Any other is water throughout.
  const bool mixed = std::ranges::any_of(layer.features, [&](const Feature& feature) {
    const Tags tags(layer, feature);
    return is_water(tags) || tags.any(kWaterKeys, words::kDryLand) || tags.set("highway") ||
           tags.set("building");
  });
  for (const Feature& feature : layer.features) {
    const Tags tags(layer, feature);
    if (mixed && !is_water(tags)) continue;
    if ((tags.set("tunnel") && !(with_culverts && tags.any("tunnel", "culvert"))) ||
        tags.set("covered") || tags.any("location", words::kHiddenWater))
      continue;
    visit(feature, tags);
  }
}

void add_features(Waters& waters, const Layer& layer) {
  for_each_water(layer, false, [&](const Feature& feature, const Tags& tags) {
    if (tags.any(kWaterKeys, "coastline")) {
      for (const Line& line : feature.lines) waters.add_coast(line);
      return;
    }
    for (const Line& line : feature.lines) waters.add_river(line, is_waded(tags), width_of(tags));
    for (const Polygon& polygon : feature.polygons)
      waters.add(polygon, dries_up(tags), tags.set("cut"));
  });
}

void add_water_raster(Terrain& terrain, const std::string& source, Waters& waters) {
  constexpr float kWorldCoverWater = 80;
  constexpr double kDeepestM = 11'000;
  const RasterLayer layer(source, terrain.frame, Role::kWater, kDeepestM);
  std::set<float> classes = layer.chosen_classes();
  if (classes.empty() && layer.is_world_cover()) classes = {kWorldCoverWater};
  const bool percent = is_one_of(layer.unit(), "% percent") ||
                       (layer.unit().empty() && layer.named(words::kFractionOfTime));
  if (classes.empty() && !percent && layer.is_classes()) layer.refuse_classes();
  const bool outline = !classes.empty() || percent || layer.is_mask();
  const auto metres = layer.unit().empty() ? 1 : metres_in(layer.unit());
  if (!outline && !metres)
    throw Error("{0} is in '{1}', which is no unit of depth; name one, as in '{0}|unit=m'",
                layer.source().path, layer.unit());
  if (!outline && layer.survey().least() < 0 && layer.survey().most() <= 0)
    throw Error(
        "{} holds only negative values, and a depth counts downwards from the surface; negate them",
        layer.source().path);
  layer.record(!classes.empty()       ? "classes"
               : percent              ? "percent of the time"
               : outline              ? "mask"
               : layer.unit().empty() ? "m"
                                      : layer.unit());
  const auto meaning = [&](float value) -> float {
    if (!outline) return static_cast<float>(std::max(0.0F, value) * metres.value_or(1));
    return (classes.empty() ? value > (percent ? 50 : 0) : classes.contains(value)) ? 1 : 0;
  };
  const Grid<float> values = layer.read(meaning, Raster::Resampling::kAverage);
  values.for_each_cell([&](Cell c) {
    if (!outline)
      terrain.water_depth[c] = std::fmax(terrain.water_depth[c], values[c]);
    else if (values[c] >= 0.5)
      waters.flood(c);
  });
  layer.for_each_line_cell(meaning, true, [&](Cell c, float depth) {
    waters.add_narrow(c, outline ? kShoreDepthM : depth);
  });
}

}  // namespace

std::vector<Waterway> read_waterways(const std::string& source, const Window& window) {
  std::vector<Waterway> waterways;
  for (const Layer& layer : is_osm(source)
                                ? std::vector{osm_water_lines(source, window)}
                                : layers_for(source, window, Role::kWater, {{Shape::kLine}}))
    for_each_water(layer, true, [&](const Feature& feature, const Tags& tags) {
      if (tags.any(kWaterKeys, "coastline")) return;
      const float size = tags.set("tunnel") ? kGully : is_waded(tags) ? kStream : 1;
      for (const Line& line : feature.lines)
        waterways.push_back({line, {size, static_cast<float>(width_of(tags))}});
    });
  return waterways;
}

void read_water(Terrain& terrain, const std::string& source, Ways& ways) {
  const Source file(source);
  const Window window{terrain.frame.crs, terrain.frame.box()};
  if (terrain.water_depth.empty()) terrain.water_depth = terrain.frame.grid(0.0F);
  Waters waters(terrain);
  if (holds_raster(source)) {
    add_water_raster(terrain, source, waters);
  } else if (is_osm(file)) {
    const char* role = name_of(Role::kWater);
    Box extent;
    for (const Layer& layer :
         {read_tagged(source, window, role, Shape::kPolygon, "natural waterway landuse",
                      "water riverbank reservoir", kMoreKeys, true),
          osm_water_lines(source, window)}) {
      add_features(waters, layer);
      if (!layer.box().empty()) extent.add(layer.box().outline());
    }
    if (extent.empty())
      note("{} holds no water", source);
    else if (extent.overlap(window.box).empty())
      refuse_disjoint(source, extent, window.crs, window.box, window.crs);
    for (Line& line : read_passages(source, window)) ways.passages.push_back({std::move(line)});
  } else {
    for (const Layer& layer :
         layers_for(file, window, Role::kWater, {{Shape::kPolygon, Shape::kLine}}))
      add_features(waters, layer);
  }
  waters.finish(file.path);
}

}  // namespace wend
