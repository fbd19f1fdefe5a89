#include "read/roads.hpp"

#include "core/error.hpp"
#include "read/road_lines.hpp"

namespace wend {

std::vector<Road> read_roads(const std::string& source, const Window& window,
                             const RoadFilter& filter) {
  const Source file(source);
  RoadFilter chosen = filter;
  if (filter.classes.empty() && is_osm(file))
    chosen = {kUsualRoadClasses, filter.class_field, true};
  RoadFile read = read_road_file(file, window, chosen, {}, RoadUse::kLines);
  std::vector<Road> roads = roads_in(read, !filter.classes.empty());
  if (roads.empty()) throw Error("{} has no roads in the area that are built", file.path);
  return roads;
}

}  // namespace wend
