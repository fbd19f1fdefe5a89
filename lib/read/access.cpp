#include "read/access.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "grid/filters.hpp"
#include "io/osm.hpp"
#include "read/speeds.hpp"
#include "recognise/contents.hpp"
#include "recognise/raster_layer.hpp"
#include "recognise/tags.hpp"

namespace wend {

namespace {

[[noreturn]] void refuse_classes(const std::string& source, const std::set<std::string>& classes) {
  throw Error(
      "{} has classes with no speed: {}; give each a row in --speeds, with a speed of 0 if it is "
      "closed",
      source, first_few({classes.begin(), classes.end()}, 60));
}

std::set<float> codes_in(const Grid<float>& codes, const std::string& source) {
  constexpr std::size_t kMostClasses = 5000;
  std::set<float> all;
  std::mutex turn;
  parallel_rows(codes.height(), [&](int y) {
    std::vector<float> seen;
    float last = kNoData;
    for (const float code : codes.row(y))
      if (!std::isnan(code) && code != std::exchange(last, code) && seen.size() <= kMostClasses &&
          std::ranges::find(seen, code) == seen.end())
        seen.push_back(code);
    const std::scoped_lock lock(turn);
    if (all.size() <= kMostClasses) all.insert(seen.begin(), seen.end());
  });
  if (all.size() > kMostClasses ||
      std::ranges::any_of(all, [](float code) { return code != std::round(code); }))
    throw Error("{} holds amounts, not the whole numbers of classes", source);
  return all;
}

/// Gives roads their speeds, and tells of the classes that the table lacks.
class RoadSpeeds {
 public:
  RoadSpeeds(std::string source, const Speeds& speeds)
      : source_(std::move(source)), speeds_(speeds) {}

  Way way_of(Line line, const std::string& kind, bool spans) {
    const std::string key = kind.empty() ? "road" : class_key(kind);
    std::optional<Speed> speed;
    if (const auto code = to_number(key); code && *code < kFirstRoadCode)
      speed = road_speed(speeds_, fmt::format("{}", *code + kFirstRoadCode));
    if (!speed) speed = road_speed(speeds_, key);
    if (!speed) {
      speed = road_speed(usual_road_speeds(), key);
      (speed ? assumed_ : unknown_).insert(key);
    }
    const Speed known = speed.value_or(Speed{});
    const bool all_season = known.kmh > 0 && known.mode == Mode::kMotorized && key != "ferry" &&
                            !key.starts_with("track");
    return {std::move(line), known, spans || key == "ferry", all_season};
  }

  void check() const {
    if (!unknown_.empty()) refuse_classes(source_, unknown_);
    if (!speeds_.empty() && !assumed_.empty())
      note("{}: these classes are not in --speeds, and have their built-in speeds: {}", source_,
           first_few({assumed_.begin(), assumed_.end()}, 20));
  }

 private:
  std::string source_;
  const Speeds& speeds_;
  std::set<std::string> assumed_;
  std::set<std::string> unknown_;
};

}  // namespace

Cover read_cover(const std::string& source, const Terrain& terrain, const Speeds& speeds) {
  const Frame& frame = terrain.frame;
  if (source.empty())
    return {frame.grid(pace_of(road_speed(speeds, "ground").value_or(kUsualWalk)))};
  if (!holds_raster(source))
    throw Error("{} is no raster; --cover takes a raster of classes", source);
  const RasterLayer layer(source, frame, Role::kCover);
  Cover cover{layer.read({}, Raster::Resampling::kMode)};
  std::set<float> codes = codes_in(cover.paces, source);
  const auto key = [](float code) { return fmt::format("{:.10g}", code); };
  const bool listed =
      std::ranges::any_of(codes, [&](float code) { return speeds.contains(key(code)); });
  const bool built_in = !listed && layer.is_world_cover();
  layer.record(built_in ? "WorldCover classes" : "classes");
  const Speeds& table = built_in ? world_cover_speeds() : speeds;
  std::map<float, float> paces;
  std::set<std::string> unknown;
  for (const float code : codes)
    if (!table.contains(key(code))) unknown.insert(key(code));
  if (!unknown.empty()) refuse_classes(layer.source().path, unknown);
  for (const auto& [name, speed] : table)
    if (const auto code = to_number(name)) paces[static_cast<float>(*code)] = pace_of(speed);

  // Roads that are part of the cover stay whole on another grid.
  const auto is_road = [&](float code) {
    return code >= kFirstRoadCode && paces.contains(code) && !std::isnan(paces.at(code));
  };
  if (layer.survey().most() >= kFirstRoadCode) {
    cover.roads = frame.grid<std::uint8_t>(0);
    layer.for_each_line_cell([&](float code) { return is_road(code) ? code : 0; }, true,
                             [&](Cell c, float code) {
                               if (is_road(code) && !(is_road(cover.paces[c]) &&
                                                      level_minutes(paces.at(cover.paces[c])) <
                                                          level_minutes(paces.at(code))))
                                 cover.paces[c] = code;
                             });
  }
  std::atomic<std::size_t> ground = 0;
  std::atomic<std::size_t> unclassed = 0;
  parallel_rows(frame.height, [&](int y) {
    std::pair<float, float> last{kNoData, kNoData};
    std::size_t dry = 0;
    std::size_t blank = 0;
    for (Cell c{0, y}; c.x < frame.width; ++c.x) {
      const float code = cover.paces[c];
      dry += terrain.dry(c) ? 1 : 0;
      blank += std::isnan(code) && terrain.dry(c) ? 1 : 0;
      if (std::isnan(code)) continue;
      if (code != last.first) last = {code, paces.at(code)};
      cover.paces[c] = last.second;
      if (code >= kFirstRoadCode && last.second > 0 && last.second < kLeastRider)
        cover.roads[c] = 1;
    }
    ground += dry;
    unclassed += blank;
  });
  if (unclassed > ground / 100)
    note("{} has no class for {:.0f}% of the terrain, which is therefore closed",
         layer.source().path, 100.0 * static_cast<double>(unclassed) / static_cast<double>(ground));
  return cover;
}

std::vector<Way> read_ways(const std::string& source, const Frame& frame, RoadFilter filter,
                           const Speeds& speeds) {
  const Window window{frame.crs, frame.box()};
  const bool all_of_osm = is_osm(source) && filter.classes.empty();
  if (all_of_osm) {
    std::vector<std::string> names;
    for (const Speeds* table : {&usual_road_speeds(), &speeds})
      for (const auto& entry : *table) names.push_back(entry.first);
    filter = {join(names, ","), filter.class_field, true};
  }
  RoadSpeeds known(source, speeds);
  std::vector<Way> ways;
  for (Road& road : read_roads(source, window, filter))
    ways.push_back(
        known.way_of(std::move(road.line), road.kind, road.structure != Structure::kSurface));
  if (all_of_osm)
    for (Line& line :
         read_tagged(source, window, nullptr, Shape::kLine, "route", "ferry", "").lines())
      ways.push_back(known.way_of(std::move(line), "ferry", true));
  known.check();
  return ways;
}

RoadPlan read_plan(const std::string& source, const Frame& frame, const Speeds& speeds) {
  const Layer layer =
      layer_for(source, {frame.crs, frame.box()}, Role::kRoads, {{Shape::kLine}, "roads"});
  const bool ranked = layer.find({"status"}) && layer.find({"rank"}) && layer.find({"from_node"});
  RoadSpeeds known(source, speeds);
  RoadPlan plan;
  std::map<double, PlannedRoad> links;
  for (std::size_t i = 0; i < layer.features.size(); ++i) {
    const Tags tags(layer, layer.features[i]);
    const std::string kind = !tags["highway"].empty()  ? tags.list("highway")[0]
                             : !tags["fclass"].empty() ? tags["fclass"]
                                                       : tags["class"];
    const double number = ranked ? to_number(tags["rank"]).value_or(0) : static_cast<double>(i + 1);
    for (const Line& line : layer.features[i].lines) {
      const Way way =
          known.way_of(line, kind, tags.is_passage() || tags.any("structure", "bridge tunnel"));
      (ranked && tags["status"] == "existing" ? plan.existing : links[number].ways).push_back(way);
    }
    if (links.contains(number))
      links[number].name =
          tags.text("name").empty() ? fmt::format("Link {}", number) : tags.text("name");
  }
  known.check();
  for (auto& entry : links) plan.links.push_back(std::move(entry.second));
  if (plan.links.empty()) note("{} proposes no new road on this terrain", source);
  return plan;
}

std::vector<Zone> read_zones(const std::string& source, const Frame& frame,
                             const std::string& name_field) {
  const Layer layer =
      layer_for(source, {frame.crs, frame.box()}, Role::kBoundary, {{Shape::kPolygon}, "zones"});
  auto field = layer.find({name_field.empty() ? "name" : name_field});
  if (!field && !name_field.empty())
    throw Error("{} has no field '{}'; it has: {}", source, name_field, layer.field_names());
  // Otherwise the text field that tells the most zones apart, and of those one that is called a
  // name.
  std::pair<std::size_t, bool> best;
  for (std::size_t i = 0;
       !layer.find({name_field.empty() ? "name" : name_field}) && i < layer.fields.size(); ++i) {
    if (layer.fields[i].type != Field::Type::kText) continue;
    std::set<std::string> values;
    for (const Feature& zone : layer.features) values.insert(to_text(zone.values[i]));
    const std::string name = lower(layer.fields[i].name);
    const bool named = name.find("name") != std::string::npos || name.ends_with("_en");
    const std::pair merit(named ? 2 * values.size() : values.size(), named);
    if (merit > best) std::tie(best, field) = std::pair(merit, i);
  }
  std::vector<Zone> zones;
  for (const Feature& zone : layer.features)
    if (!zone.polygons.empty())
      zones.push_back({field ? to_text(zone.values[*field]) : std::to_string(zones.size() + 1),
                       dissolve(zone.polygons)});
  if (zones.empty()) throw Error("{} has no polygons on this terrain", source);
  return zones;
}

void mark_urban(Grid<std::uint8_t>& marks, const std::string& source, const Frame& frame) {
  if (!holds_raster(source)) {
    for (const Polygon& polygon :
         layer_for(source, {frame.crs, frame.box()}, Role::kSettlement, {{Shape::kPolygon}})
             .polygons())
      for_each_cell_in(frame, polygon, [&](Cell c) { marks[c] |= kUrban; });
    return;
  }
  const RasterLayer layer(source, frame, Role::kSettlement);
  const std::set<float> classes = layer.chosen_classes();
  if (classes.empty() && layer.survey().values().size() > 2)
    throw Error("{0} is no mask; list its urban classes, as in '{0}|classes=22,23,30'",
                layer.source().path);
  layer.record(classes.empty() ? "mask" : "classes");
  const Grid<float> urban = layer.read(
      [&](float value) {
        return (classes.empty() ? value > 0 : classes.contains(value)) ? 1.0F : 0.0F;
      },
      Raster::Resampling::kAverage);
  for (std::size_t i = 0; i < marks.size(); ++i)
    if (urban[i] >= 0.5F) marks[i] |= kUrban;
}

}  // namespace wend
