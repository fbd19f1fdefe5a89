// For scripts/fit-confidence: writes a default network's roads with the evidence for each.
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
  const Network network = build_network(terrain, towns, {});
  const std::vector<Evidence> all = evidence_for(terrain, towns, {}, network.roads, Team());
  Layer layer{"roads", Shape::kLine};
  for (const char* name : {"votes", "flow", "built", "people", "crowding"})
    layer.fields.push_back({name, Field::Type::kReal});
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto [votes, flow, built, people, crowding] = all[i];
    layer.features.push_back(
        {.values = {votes, flow, built, people, crowding}, .lines = {network.roads[i].line}});
  }
  write_layers(paths.at(2), terrain.frame.crs, {layer});
} catch (const std::exception& error) {
  std::cerr << error.what() << "\nUsage: evidence TERRAIN TOWNS OUTPUT.gpkg\n";
  return 1;
}
