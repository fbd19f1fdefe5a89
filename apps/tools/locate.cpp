#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool locate_tool() {
  Tool tool({"locate", "Chooses where to put new facilities",
             "wend locate terrain.tif --people worldpop.tif --roads roads.osm.pbf --facilities "
             "clinics.csv --count 3 -o sites.gpkg"});
  LocateRequest& request = tool.calls(locate_facilities);
  tool.option(request.terrain, "TERRAIN", "a terrain or a plain DEM; none with --matrix")
      .argument();
  tool.option(request.output, "sites.gpkg", "the new sites; or a .csv table");
  tool.option(request.count, "N", "how many new sites");
  tool.option(request.people, "FILE", "a population raster, places or census polygons");
  tool.population_field(request.population_field);
  tool.option(request.facilities, "FILE", "those that exist");
  tool.option(request.roads, "FILE", "an OSM file, a line layer or a network");
  tool.option(request.candidates, "FILE", "choose among these places");
  tool.option(request.goal, "fewest person-minutes, or most people within --limit");
  tool.option(request.limit_minutes, "MINUTES", "the time within which people are counted");
  tool.option(request.capacity, "PEOPLE", "no new site serves more");
  tool.option(request.towns, "FILE", "places after which the sites are named");
  tool.option(request.matrix, "FILE.csv",
              "instead, travel times from elsewhere: from, to, minutes and people");
  add_travel_options(tool, request.travel);
  tool.summary_is_result();
  return tool;
}

}  // namespace wend
