#include "synth/synth.hpp"

#include "common/height_options.hpp"
#include "common/noise_options.hpp"
#include "io/crs.hpp"
#include "io/products.hpp"

namespace {
using namespace wend;

/// A window is moved out to whole cells from the origin, so that all tiles share one grid.
Frame frame_of(const std::string& window, int size, double cell_size, const std::string& crs) {
  const Box box = window.empty() ? Box{{}, Point{1, 1} * size * cell_size}
                                 : to_box(window, "XMIN,YMIN,XMAX,YMAX");
  const Point low{std::floor(box.low.x / cell_size + 1e-6),
                  std::floor(box.low.y / cell_size + 1e-6)};
  const Point high{std::ceil(box.high.x / cell_size - 1e-6),
                   std::ceil(box.high.y / cell_size - 1e-6)};
  const Point cells = high - low;
  if (std::min(cells.x, cells.y) < 2) throw UsageError("the window is less than two cells across");
  plan_memory(cells.x * cells.y, cell_size, kSynthFootprint);
  if (!crs.empty() && !is_metric(crs)) throw UsageError("--crs must be a projection in metres");
  return {static_cast<int>(cells.x), static_cast<int>(cells.y), Point{low.x, high.y} * cell_size,
          cell_size, crs.empty() ? local_crs() : to_wkt(crs)};
}
}  // namespace

int main(int argc, char** argv) {
  std::string output;
  std::string preset;
  std::string window;
  std::string crs;
  std::string towns_path;
  int size = 512;
  int town_count = 20;
  double cell_size = 10;
  SynthOptions options;
  Tool tool({"synth", "Makes a terrain from noise",
             "wend synth --preset mizdal --sea-level 100 --towns towns.gpkg -o terrain.tif"});
  HeightOptions heights;
  heights.bind(tool, tool.text(Kind::kNewRaster, "output", output, "terrain.tif",
                               "the terrain, or a height map")
                         .required());
  tool.choice("method", options.method, {"fbm", "diamond-square"}, "the noise");
  tool.choice("preset", preset, {"real", "mizdal"},
              "Real's 257 x 257 mountain, or Mizdal's 700 x 700 fbm");
  tool.number("size", size, "N", "cells along each side").range(2, 1e6);
  tool.number("cell-size", cell_size, "M", "side of a cell").positive();
  tool.group("The land");
  tool.text(Kind::kText, "window", window, "XMIN,YMIN,XMAX,YMAX",
            "instead of --size, this part of the endless fbm terrain");
  tool.text(Kind::kCrs, "crs", crs, "CRS", "a projection in metres; a local grid if not given");
  add_noise_options(tool, options.noise, options.sea_level_m);
  tool.number("roughness", options.roughness, "SHARE",
              "diamond-square: of the displacement kept at each halving")
      .range(0, 1);
  tool.number("forest", options.forest, "SHARE", "of the land that is wooded").range(0, 1);
  tool.group();
  tool.text(Kind::kNewVector, "towns", towns_path, "FILE.gpkg", "also make towns");
  tool.number("town-count", town_count, "N", "how many").range(1, 200'000);
  return tool.run(argc, argv, [&] {
    options.mountain = preset == "real";
    if (options.mountain && !tool.given("method")) options.method = "diamond-square";
    if (options.mountain && !tool.given("relief")) options.noise.relief_m = 1100;
    if (!preset.empty() && !tool.given("size")) size = options.mountain ? 257 : 700;
    if (!window.empty() && options.method != "fbm")
      throw UsageError("--window needs --method fbm, the only endless terrain");
    tool.no_effect(options.method != "fbm", "wavelength octaves",
                   "with --method " + options.method);
    tool.no_effect(options.method == "fbm", "roughness", "with --method fbm");
    tool.no_effect(!window.empty(), "size", "with --window");
    tool.no_effect(towns_path.empty(), "town-count", "without --towns");
    const Terrain terrain = synthesise(frame_of(window, size, cell_size, crs), options);
    tool.no_effect(!is_height_map(output), "height-range", "on a GeoTIFF");
    const auto [lowest, highest] = std::ranges::minmax(terrain.elevation);
    Summary summary;
    summary.add(terrain.frame).add("lowest_m", lowest).add("highest_m", highest);
    heights.write(output, terrain.frame, bands_of(terrain), summary);
    if (towns_path.empty()) return summary;
    const std::vector<Town> towns = scatter_towns(terrain, town_count, options.noise.seed);
    if (std::ssize(towns) < town_count)
      note("only {} of {} towns fit on the land", towns.size(), town_count);
    write_layers(towns_path, terrain.frame.crs, {towns_layer(towns)});
    return summary.add("towns", towns.size());
  });
}
