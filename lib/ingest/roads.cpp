#include "ingest/roads.hpp"

#include <set>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/osm.hpp"

namespace wend {

namespace {
bool among(const std::vector<std::string>& classes, const std::string& value) {
  return std::ranges::any_of(classes, [&](const std::string& known) {
    return value == known || value == known + "_link";
  });
}
}  // namespace

std::vector<Road> read_roads(const std::string& source, const Window& window,
                             const RoadFilter& filter) {
  const bool osm = is_osm(source);
  const std::string wanted =
      filter.classes.empty() && osm ? kUsualRoadClasses : lower(filter.classes);
  const std::vector<std::string> classes = split(wanted, ',');
  const Layer layer =
      osm ? read_osm(source, window,
                     {Shape::kLine,
                      {filter.class_field.empty() ? "highway" : filter.class_field},
                      [&](const auto& tags) { return among(classes, lower(tags[0])); }})
          : read_layer(source, window, {{Shape::kLine}, "roads"});
  const auto field = filter.class_field.empty()
                         ? layer.find({"highway", "fclass", "MTFCC", "class"})
                         : layer.find({filter.class_field});
  if (!field && !(wanted.empty() && filter.class_field.empty()))
    throw Error("{} has no such field of road classes; name one with --class-field from: {}",
                source, layer.field_names());
  std::vector<Road> roads;
  std::set<std::string> seen;
  for (const Feature& feature : layer.features) {
    const std::string kind = field ? lower(trim(to_text(feature.values[*field]))) : "";
    if (seen.size() < 20) seen.insert(kind);
    if (!wanted.empty() && !among(classes, kind)) continue;
    for (const Line& line : feature.lines)
      if (length(line) > 0)
        roads.push_back({.line = line,
                         .major = among({"motorway", "trunk", "primary", "major", "s1100"}, kind),
                         .existing = true});
  }
  if (roads.empty() && !wanted.empty())
    throw Error("{} has no roads of the classes {} here{}; change --classes", source, wanted,
                seen.empty() ? "" : ", only " + join({seen.begin(), seen.end()}));
  if (roads.empty()) throw Error("{} has no lines in the area", source);
  return roads;
}

}  // namespace wend
