// From a DEM and an OpenStreetMap file to predicted roads, and their score against the real ones.
#include <iostream>
#include <wend/wend.hpp>

int main(int argc, char** argv) try {
  if (argc != 3) throw wend::UsageError("usage: main-chain DEM OSM");
  const wend::Dataset dem = argv[1];
  const wend::Dataset osm = argv[2];
  wend::Context context;
  context.on_note = [](const std::string& text) { std::cerr << text << '\n'; };

  auto terrain = wend::make_terrain(context, {.dems = {dem}, .cell_size_m = 90, .water = {osm}});
  auto towns = wend::make_towns(context, {.terrain = terrain, .input = osm});
  auto roads = wend::predict_network(context, {.terrain = terrain, .towns = towns});
  auto score =
      wend::score_network(context, {.network = roads, .reference = osm, .tolerances_m = {250}});

  std::cout << roads.summary().number("length_km") << " km of road, with an F1 of "
            << score.summary().rows("scores").front().number("f1") << '\n';
  for (const std::string& credit : score.credits()) std::cout << credit << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
