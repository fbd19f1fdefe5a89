#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool walk_tool() {
  Tool tool({"walk", "Maps where people would walk and settle, from many least-cost paths",
             "wend walk terrain.tif --towns towns.gpkg -o walk.tif"});
  WalkRequest& request = tool.calls(map_walking);
  tool.terrain(request.terrain);
  tool.option(request.output, "walk.tif",
              "paths, walkability, smoothed, difficulty, habitability and likelihood");
  tool.option(request.paths, "N", "paths between random pairs of cells");
  tool.option(request.origins, "N",
              "instead, paths from this many random cells, or largest towns, to all others");
  tool.option(request.towns, "FILE", "walk between these towns, in proportion to their people");
  tool.population_field(request.population_field);
  tool.option(request.settlement,
              "walk between the places of the terrain's settlement band, with any --towns");
  tool.option(
      request.sample, "N",
      "estimate the trips from so many towns, or 0 for all; unless given, only above 200 towns");
  tool.option(request.no_likelihood, "write only the first five bands, which is quicker");
  tool.option(request.cost, "what a step costs");
  add_step_options(tool, request.step);
  tool.group("Wear");
  tool.option(request.rounds, "N", "walk this many times, with worn ground cheaper each time");
  tool.option(request.wear, "SHARE", "of its cost that fully worn ground loses");
  tool.group("Corridors");
  tool.option(request.corridors, "FILE.gpkg", "the busiest corridors, as lines");
  tool.option(request.corridor_share_percent, "PERCENT",
              "of the trodden cells that count as corridors; unless given, they join the towns, or "
              "take 5% without towns");
  tool.group();
  tool.seed(request.seed);
  return tool;
}

}  // namespace wend
