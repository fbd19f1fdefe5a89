#include "network/engineering.hpp"

#include <algorithm>
#include <set>

#include "design/engineer.hpp"
#include "design/level_crossings.hpp"

namespace wend {

RoadLimits limits_of(const RoadStandard& standard, std::optional<double> max_grade) {
  // A higher embankment would count as a bridge, which only water or a short cut should call for.
  const double highest_m = standard.bridges ? standard.bridge_height_m : kInfinity;
  return {max_grade.value_or(standard.slope.threshold()), standard.min_radius_m(),
          std::min(standard.tunnel_depth_m, highest_m)};
}

Network engineered(const Terrain& terrain, std::span<const Town> towns, Network network,
                   const NetworkOptions& options, const RoadStandard& standard,
                   const RoadStandard& lower, bool smooth) {
  // A junction may have moved out of its town's cell, to a gap between the houses.
  std::vector<Town> sites(towns.begin(), towns.end());
  for (std::size_t i = 0; i < network.town_nodes.size(); ++i)
    if (network.town_nodes[i] >= 0) sites[i].place = network.nodes[network.town_nodes[i]];
  std::vector<Road> lesser;
  std::ranges::copy_if(network.roads, std::back_inserter(lesser), &Road::lesser);
  std::erase_if(network.roads, [](const Road& road) { return road.lesser; });
  std::vector<Road> built =
      engineer(terrain, standard, network.roads, smooth, options.demand.limits);
  if (!lesser.empty())
    std::ranges::move(engineer(terrain, lower, lesser, smooth, options.demand.lesser),
                      std::back_inserter(built));
  Network whole = assemble(joined_where_they_cross(built, terrain.frame.cell_size));
  attach_towns(whole, sites, terrain.frame, options.town_reach_cells());
  whole.trails = std::move(network.trails);
  whole.by_trail = std::move(network.by_trail);
  return whole;
}

Spans spans_of(const Network& network, Structure structure) {
  Components parts(network.nodes.size());
  std::set<int> ends;
  std::size_t joins = 0;
  double length_m = 0;
  for (const Road& road : network.roads) {
    if (road.structure != structure) continue;
    ends.insert({road.from, road.to});
    joins += parts.join(road.from, road.to) ? 1 : 0;
    length_m += length(road.line);
  }
  return {ends.size() - joins, length_m};
}

std::map<int, RankedLink> ranked_links(const Network& network) {
  std::map<int, RankedLink> links;
  for (const Road& road : network.roads)
    if (road.rank > 0)
      links[road.rank] = {links[road.rank].length_m + length(road.line), road.benefit};
  return links;
}

}  // namespace wend
