#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool grow_tool() {
  Tool tool({"grow", "Grows roads along the contours, the same in any window",
             "wend grow --window 0,0,3000,2000 --sea-level 100 -o roads.gpkg"});
  GrowRequest& request = tool.calls(grow_contour_roads);
  tool.option(request.terrain, "[TERRAIN]",
              "a terrain or a plain DEM; wend synth's endless one if not given")
      .argument();
  tool.option(request.output, "roads.gpkg", "the roads and their junctions");
  tool.option(request.window, "XMIN,YMIN,XMAX,YMAX", "the part to write, in the terrain's CRS");
  tool.option(
      request.density_per_km2, "N",
      "starts in each square kilometre; like the growing, suited to a given terrain if not given");
  tool.option(request.starts, "POINT|FILE", "instead, start here");
  tool.group("Growing");
  tool.option(request.step_m, "M", "length of a step");
  tool.option(request.turn_rad, "RADIANS",
              "how far a step may turn; five times that where the grade limit forces it");
  tool.option(request.length_m, "M", "of the longest road");
  tool.option(request.max_grade_percent, "PERCENT",
              "roads stop where they would be steeper; 0 for no limit, and 12 on a given terrain");
  tool.option(request.towns, "POINT|FILE", "roads stop at these towns");
  tool.option(request.town_radius_m, "M", "this far from their centres");
  add_xy_option(tool, request.xy);
  tool.group("The endless terrain");
  add_land_options(tool, request.land);
  return tool;
}

}  // namespace wend
