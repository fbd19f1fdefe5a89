#include "map/scene.hpp"

#include <filesystem>

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "grid/filters.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/json.hpp"
#include "io/overviews.hpp"
#include "io/raster.hpp"
#include "io/vector.hpp"
#include "map/arrangement.hpp"
#include "map/catchments.hpp"
#include "map/view.hpp"
#include "map/waters.hpp"
#include "read/terrain_file.hpp"
#include "recognise/contents.hpp"

namespace wend {

namespace {
/// A scale bar may be this far off.
constexpr double kTrueEnough = 0.02;

/// Moves the stops so that each colour covers as much ground as the others.
Ramp by_quantiles(Ramp ramp, const Grid<float>& values) {
  std::vector<float> sorted;
  std::ranges::copy_if(values, std::back_inserter(sorted), [](float v) { return !std::isnan(v); });
  std::ranges::sort(sorted);
  for (std::size_t i = 0; i < ramp.stops.size() && !sorted.empty(); ++i)
    ramp.stops[i].first = std::fmax(sorted[i * (sorted.size() - 1) / (ramp.stops.size() - 1)],
                                    i == 0 ? -kInfinity : ramp.stops[i - 1].first + 1e-6);
  return ramp;
}

/// Along x.
Box range_of(const Grid<float>& values) {
  Box range;
  for (const float value : values)
    if (!std::isnan(value)) range.add({value, 0});
  return range;
}

Ramp ramp_over(const std::string& band, const Grid<float>& values, const std::string& unit = "") {
  if (band == "habitability") return by_quantiles(ramp_of(band, 0, 1), values);
  const Box range = range_of(values);
  return range.empty() ? ramp_of(band, 0, 1) : ramp_of(band, range.low.x, range.high.x, unit);
}

/// It was closed below a sea level, and not cut to a boundary.
bool lies_in_sea(const Metadata& metadata) {
  const Json options = object_in(metadata, "WEND_PARAMETERS");
  return options.contains("sea-level") && !options.contains("boundary");
}

/// The ground that has heights, with a margin.
Box study_area(const Terrain& terrain) {
  Box land;
  terrain.elevation.for_each_cell([&](Cell c) {
    if (terrain.open(c)) land.add(terrain.frame.centre(c));
  });
  const double margin = terrain.frame.cell_size + 0.08 * std::max(land.width(), land.height());
  return land.empty() ? terrain.frame.box() : land.grown(margin).overlap(terrain.frame.box());
}

void add_band(Scene& scene, const Raster& file, const std::string& path, const Frame& frame,
              std::size_t band) {
  const std::string name = file.band_names()[band];
  const bool numbers = name == "nearest";
  const int factor = static_cast<int>(frame.cell_size / file.frame().value_or(frame).cell_size);
  const bool is_large =
      factor >= kFirstOverview && 1.0 * file.width() * file.height() > frame.cells();
  Grid<float> values =
      (is_large ? file.coarser(frame, factor, reduction_for(name) != Reduction::kSample) : file)
          .read(frame, band, numbers ? Raster::Resampling::kMode : Raster::Resampling::kBilinear);
  const Ramp ramp = numbers ? catchments(values, file.metadata())
                            : ramp_over(name, values, file.band_info(band).unit);
  scene.rasters.push_back({path, file.crs(), frame, std::move(values), band, ramp});
}

/// Of these and the drivers' times before them, those that most people have are shown.
void add_times_on_foot(Scene& scene, const Raster& file, const std::string& path,
                       const Frame& frame, std::size_t band) {
  const bool most_ride =
      object_in(file.metadata(), "WEND_SUMMARY").value("vehicle_share", 100.0) >= 50;
  scene.rasters.back().shown = most_ride;
  add_band(scene, file, path, frame, band);
  scene.rasters.back().ramp.title += " on foot";
  scene.rasters.back().shown = !most_ride;
}

Raster raster_to_draw(const std::string& path) {
  const std::vector<Raster> parts = Raster::open(path);
  return parts.size() == 1 ? parts.front() : rasters_for(path, Role::kHeights).front().all_bands();
}

bool holds_terrain(const Raster& file) {
  return !file.metadata().contains("WEND_FORMAT") || file.band_names().front() == "elevation";
}

/// The scene's box becomes that of its terrain, or else of its first raster.
void add_raster(Scene& scene, const std::string& path, const std::string& wanted, const Box& window,
                int pixels) {
  const Raster file = raster_to_draw(path);
  const auto part_of = [&](const Frame& whole) {
    Frame part = frame_to_draw(whole, same_crs(whole.crs, scene.crs) ? window : Box(), pixels);
    scene.is_reduced = scene.is_reduced || part.cell_size > whole.cell_size;
    return part;
  };
  const auto bands = file.band_names();
  scene.sources.emplace_back(path, file.metadata());
  const bool is_terrain = holds_terrain(file);
  if (is_terrain) {
    const TerrainFile ground(path);
    if (scene.crs.empty()) scene.crs = ground.whole().frame.crs;
    scene.box = ground.whole().frame.box();
    scene.terrain = ground.load_to_draw(part_of(ground.whole().frame));
    scene.in_sea = lies_in_sea(file.metadata());
    scene.rasters.insert(scene.rasters.begin(), {path,
                                                 file.crs(),
                                                 scene.terrain->frame,
                                                 {},
                                                 0,
                                                 ramp_over("elevation", scene.terrain->elevation),
                                                 true});
    for (std::size_t i = 0; i < bands.size(); ++i)
      if (bands[i] == "vegetation" || bands[i] == "settlement")
        scene.rasters.front().covers.emplace_back(i, ramp_of(bands[i], 0, 1));
  }
  const auto named = std::ranges::find(bands, wanted);
  if (is_terrain && (wanted.empty() || named == bands.end() || named == bands.begin())) return;
  if (!wanted.empty() && named == bands.end())
    throw Error("{} has no band '{}'; it has: {}", path, wanted, join(bands));
  if (!file.frame())
    throw Error("{} is not on a grid of square cells; pass it through wend terrain", path);
  const std::size_t band = wanted.empty() ? band_to_show(bands) : named - bands.begin();
  if (scene.crs.empty()) scene.crs = file.crs();
  Frame frame = *file.frame();
  if (scene.rasters.empty()) scene.box = frame.box();
  frame = same_crs(frame.crs, scene.crs) ? part_of(frame) : scene.rasters.front().frame;
  plan_memory(frame.cells(), frame.cell_size, {2 * kGridBytes, 0});
  add_band(scene, file, path, frame, band);
  const Box range = range_of(scene.rasters.back().values);
  record_input({path, "map", "band " + bands[band], file.band_info(band).unit,
                range.empty() ? 0 : range.low.x, range.empty() ? 0 : range.high.x});
  const auto on_foot =
      static_cast<std::size_t>(std::ranges::find(bands, "minutes_on_foot") - bands.begin());
  if (on_foot < bands.size() && (band == 0 || band == on_foot)) {
    scene.rasters.back().ramp.title += band == 0 ? " with a vehicle" : " on foot";
    if (wanted.empty()) add_times_on_foot(scene, file, path, frame, on_foot);
  }
  // The catchments of travel times are there to be switched on.
  if (wanted.empty() && bands.size() > 1 && bands[0] == "minutes" && bands[1] == "nearest") {
    add_band(scene, file, path, frame, 1);
    scene.rasters.back().shown = false;
  }
}

/// The facilities, roads and places that wend access wrote beside a raster in the same run.
std::vector<std::string> companions(const Scene& scene) {
  std::vector<std::string> found;
  for (const auto& [path, metadata] : scene.sources) {
    const std::string beside =
        std::filesystem::path(path).replace_extension().string() + "_layers.gpkg";
    if (metadata.contains("WEND_SUMMARY") && std::filesystem::exists(beside) &&
        read_catalogue(beside).metadata == metadata)
      found.push_back(beside);
  }
  return found;
}

/// Several files of one study may each hold its roads, places and facilities.
bool is_shown_already(const Scene& scene, const Layer& layer) {
  const auto alike = [](const Feature& a, const Feature& b) {
    return a.points == b.points && a.lines == b.lines;
  };
  return is_one_of(layer.name, "existing_roads places facilities") &&
         std::ranges::any_of(scene.vectors, [&](const Scene::Vectors& other) {
           return other.layer.name == layer.name &&
                  std::ranges::equal(other.layer.features, layer.features, alike);
         });
}

void add_vectors(Scene& scene, const std::string& source) {
  const Catalogue catalogue = read_catalogue(source);
  scene.sources.emplace_back(source, catalogue.metadata);
  if (scene.crs.empty() && !catalogue.crs.empty() &&
      !(catalogue.metadata.contains("WEND_FORMAT") && is_metric(catalogue.crs))) {
    Box degrees;
    for (const Layer& layer : read_layers(source, {kLonLat}))
      if (!layer.box().empty()) degrees.add(layer.box().outline());
    if (!degrees.empty() &&
        !(is_metric(catalogue.crs) &&
          scale_error(catalogue.crs, Transform(kLonLat, catalogue.crs)(degrees)) <= kTrueEnough))
      scene.crs = choose_crs(degrees);
  }
  if (scene.crs.empty()) scene.crs = catalogue.crs.empty() ? kLonLat : catalogue.crs;
  for (Layer& layer : read_layers(source, {scene.crs, scene.box})) {
    if (is_shown_already(scene, layer) || (layer.name == "trails" && layer.features.empty()))
      continue;
    const VectorStyle style = style_of(layer);
    record_input({Source(source).path, "map",
                  fmt::format("{} features of {}", layer.features.size(), layer.name)});
    scene.vectors.push_back({Source(source).path,
                             read_catalogue(Source(source).path + "|layername=" + layer.name).crs,
                             std::move(layer), style});
  }
}

/// Whether there are paths, over a band that is blank away from them.
bool shows_a_corridor(const Scene& scene) {
  return has_layer(scene, "paths") && !scene.rasters.empty() &&
         std::ranges::any_of(std::array{"corridor", "probability"}, [&](const char* band) {
           return scene.rasters.back().ramp.title == ramp_of(band, 1, 2).title;
         });
}

/// A route may be small beside its terrain.
void close_in(Scene& scene) {
  Box drawn;
  for (const Scene::Vectors& vectors : scene.vectors)
    if (!vectors.path.empty() && !vectors.layer.box().empty())
      drawn.add(vectors.layer.box().outline());
  if (drawn.empty()) return;
  const double half =
      0.65 * std::max({drawn.width(), drawn.height(), 30 * scene.rasters[0].frame.cell_size});
  if (const Box near = Box{drawn.centre(), drawn.centre()}.grown(half).overlap(scene.box);
      !near.empty())
    scene.box = near;
}

bool names_raster(const std::string& source) {
  return Source(source).layer.empty() && is_raster(source);
}

Scene read_scene(const std::vector<std::string>& sources, const std::string& band,
                 const Box& window, int pixels) {
  Scene scene;
  std::vector<std::string> others;
  for (const std::string& source : sources) {
    if (names_raster(source))
      add_raster(scene, source, band, window, pixels);
    else
      others.push_back(source);
  }
  for (Layer& layer : scene.terrain ? water_layers(*scene.terrain) : std::vector<Layer>()) {
    const VectorStyle style = style_of(layer);
    scene.vectors.push_back({"", scene.terrain->frame.crs, std::move(layer), style});
  }
  for (const std::string& file : companions(scene))
    if (std::ranges::none_of(others, [&](const std::string& other) {
          std::error_code ignored;
          return std::filesystem::equivalent(Source(other).path, file, ignored);
        }))
      others.push_back(file);
  for (const std::string& source : others) add_vectors(scene, source);
  arrange_layers(scene);
  for (Scene::Vectors& vectors : scene.vectors) {
    if (!scene.terrain && vectors.layer.name == "area") vectors.style.shown = true;
    if (scene.rasters.empty() && !vectors.layer.box().empty())
      scene.box.add(vectors.layer.box().outline());
  }
  // Isochrones say the same as the times under them, and more plainly.
  if (band.empty() && has_layer(scene, "isochrones"))
    for (Scene::Raster& raster : scene.rasters)
      raster.shown = raster.shown && !raster.ramp.title.starts_with("Travel time") &&
                     raster.ramp.title != "cost";
  if (scene.terrain) scene.box = study_area(*scene.terrain);
  if (scene.terrain && scene.rasters.size() == 1 && has_layer(scene, "marks")) close_in(scene);
  if (shows_a_corridor(scene)) close_in(scene);
  if (scene.box.empty()) throw Error("{} holds nothing to draw", join(sources));
  if (scene.rasters.empty())
    scene.box = scene.box.grown(0.03 * std::max({scene.box.width(), scene.box.height(), 1000.0}));
  if (const double error = is_metric(scene.crs) ? scale_error(scene.crs, scene.box) : 0;
      error > kTrueEnough)
    note("{} is not true to scale here, so the scale bar is up to {:.0f}% off",
         describe_crs(scene.crs), 100 * error);
  return scene;
}
}  // namespace

Scene load_scene(const std::vector<std::string>& sources, const std::string& band) {
  return load_scene(sources, band, {});
}

Scene load_scene(const std::vector<std::string>& sources, const std::string& band,
                 const MapView& view) {
  if (view.window) {
    Terrain ground;
    for (const std::string& source : sources)
      if (names_raster(source) && holds_terrain(raster_to_draw(source)))
        ground = TerrainFile(source).whole();
    const Box window = view.window(ground);
    Scene scene = read_scene(sources, band, window, view.pixels);
    crop(scene, window);
    return scene;
  }
  Scene scene = read_scene(sources, band, {}, view.pixels);
  // What it shows may have turned out to be a small part of a large grid.
  const Box box = scene.box;
  if (!scene.rasters.empty() && scene.is_reduced &&
      std::max(box.width(), box.height()) <
          view.pixels * scene.rasters.front().frame.cell_size / 2) {
    scene = read_scene(sources, band, box, view.pixels);
    scene.box = box;
  }
  return scene;
}

void crop(Scene& scene, Box window) {
  if (scene.rasters.empty() && !scene.vectors.empty() && is_metric(scene.vectors.front().file_crs))
    window = Transform(scene.vectors.front().file_crs, scene.crs)(window);
  const Area area{window.outline()};
  const auto meets = [&](const Feature& feature) {
    return !Layer{.features = {feature}}.box().overlap(window).empty() &&
           (feature.lines.empty() || !clip(feature.lines, area).empty());
  };
  std::vector<bool> seen;
  for (const Scene::Vectors& vectors : scene.vectors)
    if (vectors.style.shown && !vectors.path.empty())
      seen.push_back(std::ranges::any_of(vectors.layer.features, meets));
  bool ground = false;
  for (const Scene::Raster& raster : scene.rasters)
    if (const Box common = raster.frame.box().overlap(window); !common.empty())
      for_each_cell_in(
          raster.frame, common.grown(raster.frame.cell_size / 2).outline(), [&](Cell c) {
            ground = ground || (raster.is_terrain ? scene.terrain && scene.terrain->open(c)
                                                  : !std::isnan(raster.values[c]));
          });
  const bool features = std::ranges::count(seen, true) > 0;
  if (!ground && !features)
    throw Error(
        "the window holds nothing to draw; the files cover {:.0f},{:.0f},{:.0f},{:.0f} in {}",
        scene.box.low.x, scene.box.low.y, scene.box.high.x, scene.box.high.y,
        describe_crs(scene.crs));
  if (!features && !seen.empty())
    note("the window holds no feature of any layer, so the map shows only the ground");
  scene.box = window;
}

namespace {
/// Each tool and its title. A map is about the first of these that it shows.
constexpr std::array<std::pair<const char*, const char*>, 13> kSubjects{
    {{"plan", "Roads to build"},
     {"locate", "Sites for new facilities"},
     {"detours", "Roads that must not fail"},
     {"access", "Travel time to the nearest facility"},
     {"score", "Generated roads and real ones"},
     {"route", "Road design"},
     {"earthworks", "Earthworks"},
     {"network", "Generated road network"},
     {"villages", "Village sites"},
     {"grow", "Grown roads"},
     {"reach", "Cost of travel"},
     {"walk", "Walkability"},
     {"towns", "Towns"}}};
}  // namespace

std::size_t subject_rank(const Metadata& metadata) {
  const auto tool = metadata.find("WEND_TOOL");
  const auto is_own = [&](const auto& subject) {
    return tool != metadata.end() && tool->second == subject.first;
  };
  return std::ranges::find_if(kSubjects, is_own) - kSubjects.begin();
}

std::string title_of(const Scene& scene) {
  if (!scene.title.empty()) return scene.title;
  if (std::ranges::any_of(scene.rasters,
                          [](const auto& r) { return r.shown && r.ramp.title == "Catchments"; }))
    return "Catchments";
  std::size_t first = kSubjects.size();
  for (const auto& [path, metadata] : scene.sources)
    first = std::min(first, subject_rank(metadata));
  if (first < kSubjects.size()) return kSubjects[first].second;
  return scene.terrain ? "Terrain" : "Map";
}

void save_water(Scene& scene, const std::string& path, const std::string& final_path) {
  std::vector<Layer> layers;
  for (Scene::Vectors& vectors : scene.vectors)
    if (vectors.path.empty()) {
      layers.push_back(vectors.layer);
      vectors.path = final_path;
    }
  if (!layers.empty() && scene.terrain) write_layers(path, scene.terrain->frame.crs, layers);
}

}  // namespace wend
