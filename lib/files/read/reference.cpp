#include "read/reference.hpp"

#include <set>

#include "core/error.hpp"
#include "core/report.hpp"
#include "geometry/geos.hpp"
#include "io/crs.hpp"
#include "read/road_lines.hpp"
#include "recognise/road_classes.hpp"
#include "recognise/tags.hpp"
#include "score/classes.hpp"

namespace wend {

namespace {
/// Adds a file's ids and route numbers, and numbers its roads by them.
void take_ids(Reference& reference, const RoadFile& file, std::vector<Road>& roads) {
  for (Road& road : roads) road.feature += static_cast<int>(reference.ids.size());
  const auto osm_field = file.layer.find({"osm_id", "osmid"});
  const auto field = osm_field ? osm_field : file.layer.find({"id", "linearid", "identifier"});
  reference.has_osm_ids = reference.has_osm_ids || osm_field || !file.osm_ids.empty();
  for (std::size_t i = 0; i < file.layer.features.size(); ++i) {
    reference.ids.push_back(!file.osm_ids.empty() ? std::to_string(file.osm_ids[i])
                            : field               ? to_text(file.layer.features[i].values[*field])
                                                  : "");
    reference.refs.push_back(Tags(file.layer, file.layer.features[i]).text("ref"));
  }
}

void take_main_file(Reference& reference, const std::string& source, const Window& window,
                    const Area& area, const RoadFilter& filter) {
  const Source path(source);
  const bool usual = filter.classes.empty() && is_osm(path);
  RoadFile file = read_road_file(
      path, window, usual ? RoadFilter{kUsualRoadClasses, filter.class_field, true} : filter, {},
      RoadUse::kLines);
  std::vector<Road> roads = roads_in(file, !filter.classes.empty());
  if (roads.empty()) throw Error("{} has no roads in the area that are built", path.path);
  take_ids(reference, file, roads);
  for (const std::size_t i : file.lesser)
    reference.lesser.push_back(std::exchange(file.left_out[i], {}));
  for (const std::size_t i : file.trails)
    reference.trails.push_back(std::exchange(file.left_out[i], {}));
  std::erase(file.left_out, Line());
  reference.others = std::move(file.left_out);
  reference.scored = clip_roads(roads, area);
  if (!reference.scored.empty()) return;
  if (!clip(reference.lesser, area).empty())
    throw Error(
        "the classes leave nothing to score: {} has only roads of others in the area; change "
        "`classes`",
        path.path);
  refuse_disjoint(source, bounds(lines_of(roads)), window.crs, window.box, window.crs);
}

void take_further_file(Reference& reference, const std::string& source, const Window& window,
                       const Area& area, const std::vector<std::string>& scored_classes,
                       const RoadFilter& filter) {
  RoadFile file =
      read_road_file(Source(source), window, {"", filter.class_field}, {}, RoadUse::kLines);
  const bool is_highway = filter.class_field.empty() && file.layer.find({"highway"});
  std::vector<Road> roads = roads_in(file, true);
  take_ids(reference, file, roads);
  double unscored_m = 0;
  for (Road& road : clip_roads(roads, area)) {
    if (is_in_classes(road, scored_classes)) {
      reference.scored.push_back(std::move(road));
      continue;
    }
    unscored_m += length(road.line);
    (is_class_of_roads(road.kind, is_highway) ? reference.lesser : reference.trails)
        .push_back(std::move(road.line));
  }
  if (unscored_m > 0 && filter.classes.empty())
    note(
        "{:.1f} km of {} are not of the reference's classes, so they are not scored; name theirs "
        "in `classes` if they should be",
        unscored_m / 1000, source);
}
}  // namespace

Reference read_scored_reference(const std::string& source, const std::vector<std::string>& more,
                                const std::string& crs, const Area& area, const RoadFilter& given) {
  const RoadFilter filter = with_settings_of(Source(source), given);
  const Window window{crs, bounds(area)};
  Reference reference;
  take_main_file(reference, source, window, area, filter);
  std::set<std::string> classes;
  for (const std::string& name :
       split(filter.classes.empty() ? kUsualRoadClasses : lower(filter.classes), ','))
    classes.insert(name);
  for (const Road& road : reference.scored) classes.insert(plain_class_of(road));
  for (const std::string& file : more)
    take_further_file(reference, file, window, area, {classes.begin(), classes.end()}, filter);
  return reference;
}

}  // namespace wend
