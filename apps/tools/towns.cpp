#include "common/tools.hpp"

namespace wend {

Tool towns_tool() {
  Tool tool({"towns", "Makes major and minor towns from places or a population raster",
             "wend towns Gaz_places_national.zip --terrain terrain.tif -o towns.gpkg"});
  TownsRequest& request = tool.calls(make_towns);
  tool.option(request.input, "INPUT",
              "a table, GeoNames dump, point or polygon layer, OSM file or population raster")
      .argument();
  tool.option(request.terrain, "TERRAIN", "a terrain or a plain DEM");
  tool.option(request.output, "towns.gpkg", "the towns");
  tool.group("Columns");
  tool.option(request.population_field, "F", "where the population is, if not under a usual name");
  tool.option(request.name_field, "F", "where the name is");
  tool.option(request.x_field, "F", "where the longitude or easting is");
  tool.option(request.y_field, "F", "where the latitude or northing is");
  tool.option(request.crs, "CRS", "of the input's coordinates; a table's are degrees if not given");
  tool.option(request.decimal_mark, "settles numbers such as 1.234");
  tool.group("Joining a second table");
  tool.option(request.join, "TABLE",
              "take the population from this table; a gazetteer is matched by name and nearness");
  tool.option(request.key, "F", "the field to join by; GEOID, id or name if not given");
  tool.option(request.join_key, "F", "its name in the joined table, if that differs");
  tool.group();
  tool.option(request.major_population, "N", "towns of at least this many people are major");
  tool.option(request.major_count, "N", "this many towns are major; 1.5 sqrt(towns) if not given");
  tool.option(request.min_population, "N", "leave out smaller towns");
  tool.group("Placing");
  tool.option(request.default_population, "N", "for a place that has none");
  tool.option(request.snap_m, "M",
              "move a town this far to dry ground; two cells or 300 m if not given");
  tool.option(request.spacing_m, "M",
              "least distance between a raster's centres; five cells or 1.5 km if not given");
  return tool;
}

}  // namespace wend
