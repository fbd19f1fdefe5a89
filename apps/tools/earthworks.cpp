#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool earthworks_tool() {
  Tool tool({"earthworks", "Cuts and fills the ground for roads, and models them in 3D",
             "wend earthworks terrain.tif route.gpkg -o graded.tif --mesh scene.glb"});
  EarthworksRequest& request = tool.calls(grade_ground);
  tool.terrain(request.terrain);
  tool.option(request.roads, "ROADS", "a route, a network, villages or any line layer").argument();
  tool.option(request.output, "graded.tif",
              "the graded terrain, with a cut_fill band, or a height map");
  add_height_range_option(tool, request.height_range);
  tool.option(request.mask, "FILE.png", "white where the roads are, on the same grid");
  tool.option(request.buildings, "FILE",
              "level a pad under each of these; a file of villages has its own");
  tool.option(request.cut_fill, "FILE.tif", "that band as a styled raster of its own");
  tool.option(request.mesh, "scene.glb",
              "a glTF model of the terrain, roads, bridges, tunnels and buildings");
  tool.option(request.width_m, "M", "of the road; the route's own or 7 m if not given");
  tool.option(request.preset,
              "sets the prices, the width and the banking of curves; the route's own if not given");
  tool.group("What an engineer checks");
  tool.option(request.prices, "FILE", "a table of item and price; assumed ones if not given");
  tool.option(request.stations, "FILE.csv", "heights, areas and volumes by chainage");
  tool.option(request.cross_sections, "FILE.pdf", "a drawing of each station");
  tool.option(request.mass_haul, "FILE.png", "cut less fill along the road");
  tool.option(request.interval_m, "M", "between stations");
  tool.group("The works");
  tool.option(request.cut_slope, "RUN", "of a cutting's sides, for each metre of rise");
  tool.option(request.fill_slope, "RUN", "of an embankment's sides");
  tool.option(request.blend_m, "M", "the graded raster fades out this far from the road's edge");
  tool.option(request.clearing_m, "M", "vegetation is cleared this far from it");
  tool.option(request.cell_size_m, "M",
              "at most; half the road's width, or a height map's own, if not given");
  tool.option(request.window, "XMIN,YMIN,XMAX,YMAX", "grade only this, in the terrain's CRS");
  return tool;
}

}  // namespace wend
