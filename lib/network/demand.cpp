#include "network/demand.hpp"

#include <map>

#include "graph/road_grid.hpp"
#include "network/links.hpp"
#include "search/search.hpp"

namespace wend {

std::map<std::string, double> XS;
double X(const char* name, double fallback) {
  auto i = XS.find(name);
  return i == XS.end() ? fallback : i->second;
}

std::vector<Road> demand_roads(const Terrain& terrain, std::span<const Town> towns,
                               const std::vector<Road>&, const Neighbourhood& neighbourhood,
                               const DemandOptions& options) {
  Surface surface(road_cost(terrain, towns, options.cost), neighbourhood);
  std::vector<Hub> hubs;
  for (const Town& town : towns)
    hubs.push_back({terrain.frame.cell_at(town.place), town.population + 1});
  const double spacing = town_spacing(towns, terrain.frame.cell_size);
  for (const Hub& gateway :
       find_gateways(terrain, surface, hubs, X("gspace", 4) * spacing, options.gateways))
    hubs.push_back(gateway);
  std::vector<Link> links = neighbour_links(surface, hubs);
  load_links(links, hubs, options.gravity, options.bundling);
  if (const double share = X("top", 0); share > 0) {
    const auto ranked = order_by(hubs.size(), [&](int i) { return -hubs[i].people; });
    std::vector<Hub> big;
    for (std::size_t i = 0; i < share * hubs.size(); ++i) big.push_back(hubs[ranked[i]]);
    for (Link l : neighbour_links(surface, big))
      links.push_back({ranked[l.from], ranked[l.to], l.cost});
    load_links(links, hubs, options.gravity, options.bundling);
  }
  RoadGrid roads(terrain.frame, surface);
  Search search(surface);
  std::vector<std::pair<Cell, float>> paved;
  double current = -1;
  Graph built(hubs.size());
  GraphSearch detour;
  const double least = X("least", 0.2), steep = X("steep", 0.7), costpow = X("costpow", 0);
  std::vector<double> cs;
  for (auto& l : links) cs.push_back(l.cost);
  std::sort(cs.begin(), cs.end());
  for (auto& l : links) l.flow = (l.flow + 1e-4) * std::pow(l.cost / cs[cs.size() / 2], -costpow);
  for (const int i : order_by(links.size(), [&](int l) { return -links[l].flow; })) {
    const Link& link = links[i];
    const double worth = options.density * std::pow(link.flow, steep);
    const double reuse =
        std::round(20 * (least + (options.reuse - least) * worth / (worth + 1))) / 20;
    if (detour.between(built, link.from, link.to, link.cost / reuse) < link.cost / reuse) continue;
    if (reuse != current)
      for (const auto& [cell, friction] : paved) surface.friction(cell) = friction * reuse;
    current = reuse;
    const Path path = search.find_path(hubs[link.from].cell, hubs[link.to].cell);
    if (path.empty()) continue;
    for (const Cell cell : roads.add_route(path, false)) {
      paved.emplace_back(cell, surface.friction(cell));
      surface.friction(cell) *= reuse;
    }
    built.add_edge(link.from, link.to, link.cost);
  }
  for (const Town& town : towns) roads.pin(town.place);
  return roads.draw();
}

}  // namespace wend
