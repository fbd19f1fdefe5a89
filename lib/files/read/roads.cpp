#include "read/roads.hpp"

#include <numeric>

#include "core/error.hpp"
#include "graph/overlaps.hpp"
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
  // Of two ways over the same ground, the faster is kept.
  std::vector<std::size_t> order(all.lines.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
    const RoadRules& rules = all.rules[all.rules_of[i]];
    return std::max(rules.forward.kmh, rules.backward.kmh);
  });
  for (const std::size_t i : order)
    if (const RoadRules& rules = all.rules[all.rules_of[i]];
        length(all.lines[i]) > 0 && !(rules.ferry && filter.classes.empty()))
      roads.emplace_back(road_with(rules)).line = std::move(all.lines[i]);
  if (roads.empty()) throw Error("{} has no roads in the area that are built", file.path);
  return without_overlaps(roads);
}

}  // namespace wend
