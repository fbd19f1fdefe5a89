#include "common/tools.hpp"

namespace wend {

Tool study_tool() {
  Tool tool({"study",
             "Goes from files, or from a box, to a folder with a network, its score and maps",
             "wend study --dem N42E001.hgt.zip --osm andorra-latest.osm.pbf -o andorra"});
  StudyRequest& request = tool.calls(run_study);
  tool.option(request.dems, "FILE", "elevation rasters").takes_the_rest = true;
  tool.option(request.osm, "FILE", "an OSM file, for the boundary, water, places and real roads");
  tool.option(request.towns, "FILE", "places or a population raster, instead of the OSM file's");
  tool.population_field(request.population_field);
  tool.option(request.bbox, "W,S,E,N", "download what is not given, for this box of degrees");
  tool.option(request.fetch_people,
              "with --bbox, also download GHS-POP's people, as the settlement");
  TerrainRequest& terrain = request.steps.terrain;
  tool.option(terrain.boundary, "FILE", "polygons; chosen if not given");
  tool.adopt(terrain_tool(), "settlement");
  tool.option(request.output, "FOLDER", "the study; a second run redoes only what changed");
  tool.group("The study's choices");
  tool.option(terrain.cell_size_m, "M", "side of a cell");
  tool.option(request.tolerance_m, "M", "roads this near each other match");
  tool.option(request.steps.towns.join, "TABLE",
              "a gazetteer such as GeoNames, for the people of the places");
  tool.option(terrain.water, "FILE", "water, instead of the OSM file's");
  tool.option(request.roads, "FILE", "real roads, instead of the OSM file's");
  tool.group("Passed on to the steps");
  tool.adopt(terrain_tool(), "sea-level");
  tool.adopt(network_tool(),
             "trails spending hamlets buildings max-grade confidence smooth bridges tunnels");
  tool.adopt(score_tool(), "classes zones zone-field grid max-angle");
  tool.adopt(map_tool(), "title");
  tool.group("Passed on to wend fetch");
  tool.adopt(
      fetch_tool(),
      "cache retries retry-wait dem-url dem90-url geonames-url census-url overpass-url people-url");
  tool.writes_rasters();
  tool.summary_is_result();
  return tool;
}

}  // namespace wend
