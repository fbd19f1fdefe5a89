#include "read/roads.hpp"

#include <set>

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/report.hpp"
#include "core/spelling.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "recognise/contents.hpp"
#include "recognise/tags.hpp"

namespace wend {
namespace {

/// OpenStreetMap's.
constexpr const char* kKnownClasses =
    "motorway trunk primary secondary tertiary unclassified residential living_street service "
    "pedestrian track road path footway cycleway bridleway steps";

bool is_of(const std::string& kind, const std::string& wanted) {
  return kind == wanted || kind == wanted + "_link";
}

Road road_of(const Tags& tags, const std::string& kind) {
  Road road{.major = is_one_of(
                kind, "motorway trunk primary motorway_link trunk_link primary_link major s1100"),
            .existing = true};
  road.name = tags.text("name").empty() ? tags.text("fullname") : tags.text("name");
  road.kind = kind;
  road.structure = tags.is_bridge()   ? Structure::kBridge
                   : tags.is_tunnel() ? Structure::kTunnel
                                      : Structure::kSurface;
  // Only a structure lifts a road off the ground: approaches often carry its layer too.
  const int layer =
      static_cast<int>(std::clamp(to_number(tags.list("layer")[0]).value_or(0), -9.0, 9.0));
  if (road.structure != Structure::kSurface)
    road.level = layer != 0 ? layer : road.structure == Structure::kBridge ? 1 : -1;
  return road;
}

void note_unmatched(const std::string& source, const std::vector<std::string>& classes,
                    const std::set<std::string>& seen) {
  for (const std::string& wanted : classes)
    if (std::ranges::none_of(seen, [&](const std::string& kind) { return is_of(kind, wanted); }))
      note("the class '{}' matches no road of {}{}", wanted, source,
           is_one_of(wanted, kKnownClasses) ? "" : did_you_mean(wanted, split(kKnownClasses, ' ')));
}

}  // namespace

std::vector<Road> read_roads(const std::string& source, const Window& window,
                             const RoadFilter& filter) {
  const bool osm = is_osm(source);
  const std::string wanted =
      filter.classes.empty() && osm ? kUsualRoadClasses : lower(filter.classes);
  const std::vector<std::string> classes = split(wanted, ',');
  const auto is_wanted = [&](const std::string& kind) {
    return std::ranges::any_of(classes, [&](const std::string& one) { return is_of(kind, one); });
  };
  const std::string osm_key = filter.class_field.empty() ? "highway" : filter.class_field;
  const Layer layer =
      osm ? read_osm(source, window,
                     {Shape::kLine,
                      {osm_key, "name", "bridge", "tunnel", "layer", "area"},
                      [&](const auto& tags) {
                        return std::ranges::any_of(split(lower(tags[0]), ';'), is_wanted);
                      }})
          : layer_for(source, window, Role::kRoads, {{Shape::kLine}, "roads"});
  const auto field = filter.class_field.empty()
                         ? layer.find({"highway", "fclass", "MTFCC", "class"})
                         : layer.find({filter.class_field});
  if (!field && !(wanted.empty() && filter.class_field.empty()))
    throw Error("{} has no such field of road classes; name one with --class-field from: {}",
                source, layer.field_names());
  // GDAL's layer of OSM lines has rivers and fences too.
  const bool all_lines = wanted.empty() && layer.find({"highway"}) && layer.find({"waterway"});
  std::vector<Road> roads;
  std::set<std::string> seen;
  std::set<Line> drawn;
  for (const Feature& feature : layer.features) {
    const Tags tags(layer, feature);
    const std::vector<std::string> kinds =
        field ? tags.list(layer.fields[*field].name) : std::vector<std::string>(1);
    seen.insert(kinds.begin(), kinds.end());
    const auto kind = wanted.empty() ? kinds.begin() : std::ranges::find_if(kinds, is_wanted);
    if (kind == kinds.end() || (all_lines && kind->empty()) || tags["area"] == "yes") continue;
    Road road = road_of(tags, *kind);
    for (const Line& line : feature.lines) {
      // A street may be stored once for each direction.
      road.line = line;
      if (length(line) > 0 && drawn.insert(std::min(line, Line(line.rbegin(), line.rend()))).second)
        roads.push_back(road);
    }
  }
  if (roads.empty() && !wanted.empty())
    throw Error("{} has no roads of the classes {} here{}; change --classes", source, wanted,
                seen.empty() ? "" : ", only " + first_few({seen.begin(), seen.end()}, 20));
  if (roads.empty()) throw Error("{} has no lines in the area", source);
  if (!filter.classes.empty() && !filter.any_will_do) note_unmatched(source, classes, seen);
  if (osm)
    record_input(
        {source, name_of(Role::kRoads),
         fmt::format("{} ways of the classes {}", roads.size(),
                     filter.any_will_do ? join({seen.begin(), seen.end()}, ",") : wanted)});
  return roads;
}

}  // namespace wend
