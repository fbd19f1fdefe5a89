#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool detours_tool() {
  Tool tool({"detours", "Finds the way round each road if it fails, and who loses by that",
             "wend detours andorra-latest.osm.pbf -o detours.gpkg"});
  DetoursRequest& request = tool.calls(find_detours);
  tool.option(request.roads, "ROADS", "an OSM file, a line layer or a network").argument();
  tool.option(request.output, "detours.gpkg", "the roads, cut at their junctions");
  tool.option(request.terrain, "FILE", "a terrain or a plain DEM, to count people");
  tool.option(request.facilities, "FILE", "the places that people must reach");
  tool.option(request.people, "FILE", "a population raster, places or census polygons");
  tool.population_field(request.population_field);
  tool.option(request.towns, "FILE", "places after which the worst sections are named");
  add_travel_options(tool, request.travel);
  tool.summary_is_result();
  return tool;
}

}  // namespace wend
