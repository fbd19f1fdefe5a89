// Makes a terrain with towns, joins them by roads, and writes the network.
#include <cstdio>
#include <wend/io/crs.hpp>
#include <wend/io/products.hpp>
#include <wend/network/build.hpp>
#include <wend/synth/synth.hpp>

int main() {
  const wend::Frame frame{200, 200, {0, 10'000}, 50, wend::local_crs()};
  const wend::Terrain terrain = wend::synthesise(frame, {.sea_level_m = 100});
  const std::vector<wend::Town> towns = wend::scatter_towns(terrain, 12, 1);
  const wend::Network network = wend::build_network(terrain, towns, {});
  wend::write_layers("island.gpkg", frame.crs, wend::network_layers(network, towns, terrain));
  std::printf("%zu roads, %.1f km\n", network.roads.size(), wend::length(network.lines()) / 1000);
}
