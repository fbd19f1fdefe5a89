#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool synth_tool() {
  Tool tool({"synth", "Makes a terrain from noise",
             "wend synth --preset mizdal --sea-level 100 --towns towns.gpkg -o terrain.tif"});
  SynthRequest& request = tool.calls(synthesise_terrain);
  tool.option(request.output, "terrain.tif", "the terrain, or a height map");
  add_height_range_option(tool, request.height_range);
  tool.option(request.method, "the noise");
  tool.option(request.preset, "Real's 257 x 257 mountain, or Mizdal's 700 x 700 fbm");
  tool.option(request.size_cells, "N", "cells along each side");
  tool.option(request.cell_size_m, "M", "side of a cell");
  tool.group("The land");
  tool.option(request.window, "XMIN,YMIN,XMAX,YMAX",
              "instead of --size, this part of the endless fbm terrain");
  tool.option(request.crs, "CRS", "a projection in metres; a local grid if not given");
  add_land_options(tool, request.land);
  tool.option(request.roughness, "SHARE",
              "diamond-square: of the displacement kept at each halving");
  tool.option(request.forest, "SHARE", "of the land that is wooded");
  tool.group();
  tool.option(request.towns, "FILE.gpkg", "also make towns");
  tool.option(request.town_count, "N", "how many");
  return tool;
}

}  // namespace wend
