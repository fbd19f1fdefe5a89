#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool calibrate_tool() {
  Tool tool(
      {"calibrate", "Fits the network's parameters to an area's real roads, or sweeps them",
       "wend calibrate terrain.tif towns.gpkg andorra.osm.pbf --tolerance 250 -o region.ini"});
  CalibrateRequest& request = tool.calls(calibrate_network);
  tool.terrain(request.terrain);
  tool.option(request.towns, "TOWNS", "the output of wend towns").argument();
  tool.population_field(request.population_field);
  tool.option(request.reference, "REFERENCE", "real roads: an OSM file or any line layer")
      .argument();
  tool.option(request.output, "region.ini", "the best setting, for wend network --config");
  tool.option(request.csv, "FILE.csv", "every setting tried, with its scores");
  tool.option(request.tolerance_m, "M", "roads this near each other match");
  add_class_options(tool, request.classes, request.class_field);
  tool.group("Fitting and sweeping");
  tool.option(request.block_m, "M", "side of the blocks; a sixth of the area's if not given");
  tool.option(request.generations, "N", "rounds of the fit");
  tool.option(request.population, "N", "settings tried in each round");
  tool.option(request.sweep, "NAME=A,B,C",
              "instead of fitting, try every combination of these values");
  tool.option(request.repeats, "N", "seeds for each combination");
  tool.group("Choosing roads");
  add_model_options(tool, request.model);
  tool.summary_is_result();
  tool.needs_one_of("output csv", "give -o, --csv or both");
  return tool;
}

}  // namespace wend
