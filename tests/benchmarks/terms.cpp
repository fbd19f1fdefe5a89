// For scripts/fit-likelihood: writes every term of the likelihood as a band. Without arguments, it
// prints the sketch of the network that those terms rest on.
#include "likelihood/terms.hpp"

#include <deque>
#include <iostream>

#include "core/error.hpp"
#include "io/raster_output.hpp"
#include "read/terrain.hpp"
#include "read/towns.hpp"
#include "support/network_sketch.hpp"

int main(int argc, char** argv) try {
  using namespace wend;
  const std::vector<std::string> paths(argv + 1, argv + argc);
  if (paths.empty()) {
    for (const float mean : network_sketch()) fmt::print("{:.4f}F, ", mean);
    return 0;
  }
  const Terrain whole = load_terrain(paths.at(0));
  const Terrain terrain = ground_for_terms(whole);
  std::deque<Grid<float>> grids;
  std::vector<Band> bands;
  const auto keep_as = [&](const std::string& group) -> TermVisitor {
    return [&, group](std::string_view name, const Grid<float>& values) {
      bands.push_back({group + ": " + std::string(name), grids.emplace_back(values)});
    };
  };
  landform_terms(terrain, keep_as("terrain"));
  traffic_terms(terrain, kOriginsAlone, keep_as("terrain"));
  const std::vector<Town> towns = read_towns(paths.at(1), whole).towns;
  town_terms(terrain, towns, keep_as("towns"));
  road_terms(terrain.frame, likely_roads(terrain, towns), keep_as("towns"));
  if (!terrain.settlement.empty()) settlement_terms(terrain, keep_as("settled"));
  write_raster(paths.at(2), terrain.frame, bands);
} catch (const std::exception& error) {
  std::cerr << error.what() << "\nUsage: terms [TERRAIN TOWNS OUTPUT.tif]\n";
  return 1;
}
