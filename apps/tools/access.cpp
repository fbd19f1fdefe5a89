#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool access_tool() {
  Tool tool({"access",
             "Finds who can reach a facility in what time, and what new roads would change",
             "wend access terrain.tif clinics.csv --roads roads.osm.pbf --people worldpop.tif -o "
             "access.tif"});
  AccessRequest& request = tool.calls(measure_access);
  tool.terrain(request.terrain);
  tool.option(request.facilities, "FACILITIES", "a table or layer of places").argument();
  tool.option(request.output, "access.tif",
              "minutes to the nearest facility, and which; its layers and tables go beside it");
  tool.option(request.roads, "FILE", "an OSM file, a line layer or a network");
  tool.option(request.people, "FILE", "a population raster, places or census polygons");
  tool.population_field(request.population_field);
  tool.option(request.zones, "FILE", "count the people of each of these polygons");
  tool.option(request.minutes, "MINUTES",
              "count the people within these times; 30,60,120 if not given");
  tool.option(request.plan, "FILE",
              "rank these proposed roads: a network built on --existing, or any lines");
  tool.option(request.towns, "FILE",
              "places to name on maps; those of --people or --roads if not given");
  add_travel_options(tool, request.travel);
  tool.group("Counting");
  tool.option(request.limit_minutes, "MINUTES",
              "the time by which zones and links are judged; the middle of --minutes if not given");
  tool.option(request.capacity_field, "NAME",
              "each facility serves no more people than this field of it says, within the limit");
  tool.option(request.zone_field, "FIELD", "where the zones' names are");
  tool.option(
      request.urban, "FILE",
      "polygons or a mask whose people near_road leaves out, as the Rural Access Index does");
  tool.option(request.isochrones, "FILE.gpkg", "the area within each of --minutes");
  tool.group("Pairs");
  tool.option(request.matrix, "FILE.csv",
              "the minutes and kilometres from each facility to each other");
  tool.option(request.from, "FILE", "instead, from each of these places to each facility");
  tool.option(request.paths, "FILE.gpkg", "the way of each pair");
  tool.summary_is_result();
  return tool;
}

}  // namespace wend
