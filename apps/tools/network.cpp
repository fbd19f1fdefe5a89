#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool network_tool() {
  Tool tool({"network", "Builds the roads and trails between towns",
             "wend network terrain.tif towns.gpkg -o network.gpkg"});
  NetworkRequest& request = tool.calls(predict_network);
  tool.terrain(request.terrain);
  tool.option(request.towns, "TOWNS", "the output of wend towns").argument();
  tool.population_field(request.population_field);
  tool.option(request.output, "network.gpkg", "roads, trails, junctions, towns and area");
  tool.option(request.buildings, "FILE", "footprints (OSM or polygons) that the ways go round");
  tool.option(
      request.existing, "FILE",
      "demand: take these roads (OSM or any line layer) as given, and rank what is missing");
  tool.group("Existing roads");
  add_class_options(tool, request.classes, request.class_field, "all that are driven");
  tool.group();
  tool.option(request.budget_km, "KM",
              "demand: build at most this length of road; the rest is trail");
  tool.option(request.max_grade_percent, "PERCENT",
              "no new road is steeper; with --smooth, the preset's if not given");
  tool.option(request.confidence, "give each road the probability that a real one lies near it");
  add_model_options(tool, request.model);
  tool.group("Engineering");
  tool.option(request.smooth,
              "give the roads curves and heights, within the preset's grade and radius");
  add_road_kind_options(tool, request.road);
  // A file from wend calibrate sets these, whatever terrain it is used on.
  tool.expect_in_config("settlement-pull water-cost river-crossing water-weight max-water");
  return tool;
}

}  // namespace wend
