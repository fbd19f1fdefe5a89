#include "read/roads.hpp"

#include <set>

#include "core/error.hpp"
#include "read/road_lines.hpp"

namespace wend {

std::vector<Road> read_roads(const std::string& source, const Window& window,
                             const RoadFilter& filter) {
  const Source file(source);
  RoadFilter chosen = filter;
  if (filter.classes.empty() && is_osm(file))
    chosen = {kUsualRoadClasses, filter.class_field, true};
  RoadLines all = read_road_file(file, window, chosen, {}, RoadUse::kLines).roads;
  std::vector<Road> roads;
  std::set<Line> drawn;
  for (std::size_t i = 0; i < all.lines.size(); ++i) {
    Line& line = all.lines[i];
    const RoadRules& rules = all.rules[all.rules_of[i]];
    // A street may be stored once for each direction.
    if (length(line) > 0 && !(rules.ferry && filter.classes.empty()) &&
        drawn.insert(std::min(line, Line(line.rbegin(), line.rend()))).second)
      roads.emplace_back(road_with(rules)).line = std::move(line);
  }
  if (roads.empty()) throw Error("{} has no roads in the area that are built", file.path);
  return roads;
}

}  // namespace wend
