// For scripts/fit-confidence: writes a default network's ways, with its hamlets' if the terrain has
// settlement, and the evidence for each.
#include <iostream>

#include "io/products.hpp"
#include "network/confidence.hpp"
#include "read/terrain.hpp"
#include "read/towns.hpp"

int main(int argc, char** argv) try {
  using namespace wend;
  const std::vector<std::string> paths(argv + 1, argv + argc);
  const Terrain terrain = load_terrain(paths.at(0));
  const std::vector<Town> towns = read_towns(paths.at(1), terrain).towns;
  const NetworkOptions options{
      .demand = {.trails = TrailRule::kAuto, .hamlets = !terrain.settlement.empty()}};
  const Network network = build_network(terrain, towns, options);
  std::vector<Road> ways = network.roads;
  ways.insert(ways.end(), network.trails.begin(), network.trails.end());
  const std::vector<Evidence> all = evidence_for(terrain, towns, options, ways, Team());
  Layer layer{"roads", Shape::kLine, {{"kind"}}};
  for (const char* name : {"votes", "flow", "built", "people", "crowding"})
    layer.fields.push_back({name, Field::Type::kReal});
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto [votes, flow, built, people, crowding] = all[i];
    const char* kind = ways[i].is_walked()             ? "trail"
                       : ways[i].way == WayKind::kLane ? "lane"
                                                       : "road";
    layer.features.push_back(
        {.values = {kind, votes, flow, built, people, crowding}, .lines = {ways[i].line}});
  }
  write_layers(paths.at(2), terrain.frame.crs, {layer});
} catch (const std::exception& error) {
  std::cerr << error.what() << "\nUsage: evidence TERRAIN TOWNS OUTPUT.gpkg\n";
  return 1;
}
