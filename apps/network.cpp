#include <set>

#include "alignment/engineer.hpp"
#include "common/shared_options.hpp"
#include "common/standard_options.hpp"
#include "core/text.hpp"
#include "ingest/terrain.hpp"
#include "ingest/towns.hpp"
#include "io/products.hpp"

namespace {
using namespace wend;

double kilometres(const Network& network, bool (*counts)(const Road&)) {
  double sum = 0;
  for (const Road& road : network.roads) sum += counts(road) ? length(road.line) / 1000 : 0;
  return sum;
}

Summary summarise(const Network& network, std::span<const Town> towns,
                  const NetworkOptions& options) {
  std::vector<std::string> unreached;
  for (std::size_t i = 0; i < towns.size(); ++i)
    if (!network.connected[i] && (towns[i].major || options.tree.minor != "none"))
      unreached.push_back(towns[i].name);
  if (!unreached.empty()) note("not connected to the main network: {}", join(unreached));
  Summary summary;
  summary.add("method", options.method)
      .add("roads", network.roads.size())
      .add("junctions", network.nodes.size())
      .add("length_km", length(network.lines()) / 1000)
      .add("major_km", kilometres(network, [](const Road& r) { return r.major; }))
      .add("towns", towns.size())
      .add("connected", std::count(network.connected.begin(), network.connected.end(), true))
      .add("unreachable", unreached);
  // A span may be stored as several roads, where the levels of others cut it.
  for (const Structure structure : {Structure::kBridge, Structure::kTunnel}) {
    Components spans(network.nodes.size());
    std::set<int> ends;
    int joins = 0;
    double length_m = 0;
    for (const Road& road : network.roads) {
      if (road.structure != structure) continue;
      ends.insert({road.from, road.to});
      joins += spans.join(road.from, road.to) ? 1 : 0;
      length_m += length(road.line);
    }
    summary.add(name_of(structure) + std::string("s"), std::ssize(ends) - joins)
        .add(name_of(structure) + std::string("_km"), length_m / 1000);
  }
  std::map<int, std::pair<double, double>> links;
  for (const Road& road : network.roads)
    if (road.rank > 0)
      links[road.rank] = {links[road.rank].first + length(road.line), road.benefit};
  std::vector<Summary> rows;
  rows.reserve(links.size());
  for (const auto& [rank, link] : links)
    rows.push_back(
        Summary().add("rank", rank).add("length_m", link.first).add("benefit", link.second));
  if (!options.existing.empty())
    summary.add("new_km", kilometres(network, [](const Road& r) { return !r.existing; }))
        .add("new_links", rows);
  return summary;
}
}  // namespace

int main(int argc, char** argv) {
  std::string terrain_path;
  std::string towns_path;
  std::string output;
  std::string existing;
  bool smooth = false;
  RoadFilter filter;
  NetworkOptions options;
  Tool tool({"network", "Builds the roads between towns",
             "wend network terrain.tif towns.gpkg -o network.gpkg"});
  tool.terrain(terrain_path);
  tool.text(Kind::kVector, "towns", towns_path, "TOWNS", "the output of wend towns").argument();
  tool.text(Kind::kNewVector, "output", output, "network.gpkg", "roads, junctions, towns and area")
      .required();
  tool.text(Kind::kFile, "existing", existing, "FILE",
            "demand: take these roads (OSM or any line layer) as given, and rank what is missing");
  tool.group("Existing roads");
  add_road_filter_options(tool, filter);
  tool.group();
  tool.number("budget", options.demand.budget_km, "KM", "demand: build at most this length")
      .positive();
  add_network_options(tool, options);
  tool.group("Engineering");
  tool.flag("smooth", smooth, "round the roads with clothoids and give them heights");
  const StandardOptions standard_options(tool, false);
  return tool.run(argc, argv, [&] {
    const Terrain terrain = load_terrain(terrain_path, {40, 5});
    const TownList list = read_towns(towns_path, terrain);
    const std::vector<Town>& towns = list.towns;
    if (!existing.empty())
      options.existing = read_roads(existing, {terrain.frame.crs, terrain.frame.box()}, filter);
    note_idle_network_options(tool, options);
    standard_options.note_idle(tool);
    tool.no_effect(existing.empty(), "classes class-field", "without --existing");
    tool.no_effect(options.tree.minor != "rrt", "seed", "without --minor rrt");
    tool.no_effect(!smooth && !tool.given("bridges") && !tool.given("tunnels"), "preset",
                   "without --smooth, --bridges or --tunnels");
    Network network = build_network(terrain, towns, options);
    if (const RoadStandard standard = standard_options.standard();
        smooth || standard.bridges || standard.tunnels) {
      network = assemble(engineer(terrain, standard, network.roads, smooth));
      attach_towns(network, towns, terrain.frame, options.town_reach_cells());
    }
    Summary summary = summarise(network, towns, options).add(list.people);
    write_layers(output, terrain.frame.crs, network_layers(network, towns, terrain));
    return summary;
  });
}
