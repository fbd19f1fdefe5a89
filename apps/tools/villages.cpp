#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool villages_tool() {
  Tool tool({"villages", "Finds village sites, and lays out their roads and buildings",
             "wend villages terrain.tif --count 8 -o villages.gpkg"});
  VillagesRequest& request = tool.calls(lay_out_villages);
  tool.terrain(request.terrain);
  tool.option(request.output, "villages.gpkg", "villages, towns, buildings and roads");
  tool.option(request.count, "N", "villages in all; with --seeds, only those unless this is given");
  tool.option(request.seeds, "POINT|FILE", "put villages here");
  tool.option(request.towns, "FILE", "places whose names may stand for points");
  add_xy_option(tool, request.xy);
  tool.group("Sites");
  tool.option(request.max_slope_percent, "PERCENT", "steeper ground is not buildable");
  tool.option(request.radius_m, "M",
              "of the circles that grow a village; three cells or 60 m if not given");
  tool.option(request.cells, "N", "in a village; 6 ha or nine cells if not given");
  tool.option(request.spacing_m, "M",
              "least distance between villages; set from the area if not given");
  tool.option(request.rank,
              "order sites by their likeness to real villages' ground, or by Mizdal's score");
  tool.option(request.habitability, "walk.tif", "rank sites by this output of wend walk instead");
  tool.group("Roads and buildings");
  tool.option(request.beta, "B", "weight of slope in a road's cost");
  tool.option(request.max_grade_percent, "PERCENT", "no road or street is steeper; 0 for no limit");
  tool.option(request.buildings, "N", "in each village");
  tool.option(request.footprints, "FILE",
              "kinds of building: a table of width, depth and clearance, or polygons");
  tool.seed(request.seed);
  return tool;
}

}  // namespace wend
