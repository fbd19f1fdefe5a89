#include "common/shared_options.hpp"
#include "common/tools.hpp"

namespace wend {

Tool terrain_tool() {
  Tool tool({"terrain", "Makes one metric grid from elevation rasters, with water and other layers",
             "wend terrain N42E001.hgt.zip --water andorra.osm.pbf --cell-size 90 -o terrain.tif"});
  TerrainRequest& request = tool.calls(make_terrain);
  tool.option(request.dems, "DEM", "elevation rasters of any format, zipped or not").argument();
  tool.option(request.output, "terrain.tif", "the terrain, or a height map");
  add_height_range_option(tool, request.height_range);
  tool.option(request.cell_size_m, "M", "side of a cell; the DEM's resolution if not given");
  tool.group("The grid and its heights");
  tool.option(request.crs, "CRS", "a projection in metres; one true to scale if not given");
  tool.option(request.source_crs, "CRS", "the DEM's CRS, if it has none or a wrong one");
  tool.option(request.z_unit, "unit of the heights, if the DEM does not say");
  tool.option(request.largest_void_km2, "KM2", "fill holes up to this area");
  tool.group();
  tool.option(request.sea_level_m, "M", "close ground at or below this that reaches the edge");
  tool.option(request.boundary, "FILE", "polygons, or an OSM file, outside which nothing passes");
  tool.option(request.bbox, "W,S,E,N", "keep only this box of degrees");
  tool.option(request.size_pixels, "PIXELS",
              "resample to a square of this side, as game engines need");
  tool.option(request.water, "FILE", "polygons, river lines, a depth raster or an OSM file");
  tool.option(request.settlement, "FILE",
              "where people live: a population or built-up raster, buildings, or an OSM file");
  tool.group("More layers");
  tool.option(request.vegetation, "FILE", "a density raster, polygons or an OSM file");
  tool.option(request.friction, "FILE",
              "a raster of cost factors, or features with a friction field");
  tool.option(request.barriers, "FILE", "lines, polygons or a raster of what nothing may pass");
  return tool;
}

}  // namespace wend
