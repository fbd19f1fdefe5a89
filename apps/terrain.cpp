#include "read/terrain.hpp"

#include "common/height_options.hpp"
#include "io/products.hpp"
#include "read/settlement.hpp"

int main(int argc, char** argv) {
  using namespace wend;
  std::vector<std::string> dems;
  std::string output;
  std::string settlement;
  TerrainOptions options;
  Tool tool({"terrain", "Makes one metric grid from elevation rasters, with water and other layers",
             "wend terrain N42E001.hgt.zip --water andorra.osm.pbf --cell-size 90 -o terrain.tif"});
  tool.text(Kind::kRaster, "dem", dems, "DEM", "elevation rasters of any format, zipped or not")
      .argument();
  HeightOptions heights;
  heights.bind(tool, tool.text(Kind::kNewRaster, "output", output, "terrain.tif",
                               "the terrain, or a height map")
                         .required());
  tool.number("cell-size", options.grid.cell_size_m, "M",
              "side of a cell; the DEM's resolution if not given")
      .positive();
  tool.group("The grid and its heights");
  tool.text(Kind::kCrs, "crs", options.grid.crs, "CRS",
            "a projection in metres; one true to scale if not given");
  tool.text(Kind::kCrs, "source-crs", options.grid.source_crs, "CRS",
            "the DEM's CRS, if it has none or a wrong one");
  tool.choice("z-unit", options.z_unit, {"m", "ft", "us-ft", "dm", "cm", "mm"},
              "unit of the heights, if the DEM does not say");
  tool.number("largest-void", options.largest_void_km2, "KM2", "fill holes up to this area");
  tool.group();
  tool.number("sea-level", options.sea_level_m, "M",
              "close ground at or below this that reaches the edge")
      .range(-12000, 9000);
  tool.text(Kind::kFile, "boundary", options.boundary, "FILE",
            "polygons, or an OSM file, outside which nothing passes");
  tool.text(Kind::kFile, "water", options.water, "FILE",
            "polygons, river lines, a depth raster or an OSM file");
  tool.text(Kind::kFile, "settlement", settlement, "FILE",
            "where people live: a population or built-up raster, buildings, or an OSM file");
  tool.group("More layers");
  tool.text(Kind::kFile, "vegetation", options.vegetation, "FILE",
            "a density raster, polygons or an OSM file");
  tool.text(Kind::kFile, "friction", options.friction, "FILE",
            "a raster of cost factors, or features with a friction field");
  tool.text(Kind::kFile, "barriers", options.barriers, "FILE",
            "lines, polygons or a raster of what nothing may pass");
  return tool.run(argc, argv, [&] {
    for (std::string& dem : dems) dem = heights.source(dem, output);
    auto [terrain, filled] = make_terrain(dems, options);
    const std::optional<Tally> people =
        settlement.empty() ? std::nullopt : add_settlement(terrain, settlement);
    const std::vector<Band> bands = bands_of(terrain);
    std::vector<std::string> names(bands.size());
    std::ranges::transform(bands, names.begin(), &Band::name);
    Summary summary;
    summary.add(terrain.frame)
        .add("bands", names)
        .add("filled_cells", filled)
        .add("open_cells",
             std::ranges::count_if(terrain.elevation, [](float h) { return !std::isnan(h); }));
    heights.write(output, terrain.frame, bands, summary);
    if (people) summary.add(*people);
    return summary;
  });
}
