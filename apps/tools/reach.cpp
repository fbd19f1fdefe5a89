#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool reach_tool() {
  Tool tool({"reach", "Accumulates the least cost of travel from or to places",
             "wend reach terrain.tif --from 1.52,42.51 --limit 7200 -o reach.tif"});
  ReachRequest& request = tool.calls(map_reach);
  tool.terrain(request.terrain);
  tool.option(request.from, "POINT|FILE",
              "sources: a point, or a file of points, lines or polygons");
  tool.option(request.output, "reach.tif",
              "the cost of each cell, in seconds for langmuir and tobler");
  add_xy_option(tool, request.xy);
  tool.option(request.costs, "what a step costs; further ones share the --runs");
  add_step_options(tool, request.step);
  tool.group();
  tool.option(request.towards, "cost the travel to the sources, not from them");
  tool.option(request.limit, "COST", "stop at this cost");
  tool.group("More bands");
  tool.option(request.nearest, "add a band of the nearest source's number");
  tool.option(request.direction, "add a band of the bearing towards that source");
  tool.group("Destinations");
  tool.option(request.to, "POINT|FILE", "destinations, whose costs the summary gives");
  tool.option(request.matrix, "FILE.csv",
              "the cost, length, ascent and descent from each source to each destination");
  tool.option(request.paths, "FILE.gpkg",
              "the least-cost path of each destination, or with --matrix of each pair");
  tool.option(request.corridor,
              "add a band of the least cost from --from through each cell to --to");
  tool.group("How sure the paths are");
  tool.option(request.dem_error_m, "M",
              "the DEM's root mean square error; adds the band probability");
  tool.option(request.runs, "N",
              "seek the paths so often; 100 with --dem-error, else once for each cost");
  tool.option(request.error_length_m, "M", "errors this far apart have a correlation of 0.37");
  tool.seed(request.seed);
  tool.group("Isochrones and people");
  tool.option(request.breaks, "COST", "the upper end of a band of cost");
  tool.option(request.isochrones, "FILE.gpkg", "the area within each --break");
  tool.option(request.towns, "FILE",
              "places, census polygons or a raster: count their people within each --break; the "
              "places' names may stand for points");
  tool.population_field(request.population_field);
  return tool;
}

}  // namespace wend
