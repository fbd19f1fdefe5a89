#include "ingest/towns.hpp"

#include "common/tool.hpp"
#include "ingest/terrain.hpp"
#include "io/products.hpp"

int main(int argc, char** argv) {
  using namespace wend;
  std::string input;
  std::string terrain_path;
  std::string output;
  TownOptions options;
  PlaceOptions& fields = options.fields;
  Tool tool({"towns", "Makes major and minor towns from places or a population raster",
             "wend towns Gaz_places_national.zip --terrain terrain.tif -o towns.gpkg"});
  tool.text("file", "input", input, "INPUT",
            "a table, GeoNames dump, point or polygon layer, OSM file or population raster")
      .argument();
  tool.text("raster", "terrain", terrain_path, "TERRAIN", "a terrain or a plain DEM").required();
  tool.text("new-vector", "output", output, "towns.gpkg", "the towns").required();
  tool.text("text", "population-field", fields.population_field, "F",
            "where the population is, if not under a usual name");
  tool.text("text", "name-field", fields.name_field, "F", "where the name is");
  tool.text("text", "x-field", fields.x_field, "F", "where the longitude or easting is");
  tool.text("text", "y-field", fields.y_field, "F", "where the latitude or northing is");
  tool.text("crs", "crs", fields.crs, "CRS",
            "of the input's coordinates; a table's are degrees if not given");
  tool.choice("decimal-mark", fields.decimal_mark, {"point", "comma"},
              "settles numbers such as 1.234");
  tool.text("file", "join", fields.join, "TABLE", "take the population from this table");
  tool.text("text", "key", fields.key, "F", "the field to join by; GEOID, id or name if not given");
  tool.text("text", "join-key", fields.join_key, "F",
            "its name in the joined table, if that differs");
  tool.number("major-population", options.major_population, "N",
              "towns of at least this many people are major");
  tool.number("major-count", options.major_count, "N",
              "this many towns are major; 1.5 sqrt(towns) if not given");
  tool.number("min-population", options.min_population, "N", "leave out smaller towns");
  tool.number("default-population", options.default_population, "N", "for a place that has none");
  tool.number("snap", options.snap_m, "M",
              "move a town this far to dry ground; two cells or 300 m if not given");
  tool.number("spacing", options.spacing_m, "M",
              "least distance between a raster's centres; five cells or 1.5 km if not given")
      .positive();
  return tool.run(argc, argv, [&] {
    if (options.major_count && options.major_population)
      throw UsageError("give --major-count or --major-population, not both");
    const Terrain terrain = load_terrain(terrain_path, {9, 0});
    const TownList list = make_towns(input, terrain, options);
    write_layers(output, terrain.frame.crs, {towns_layer(list.towns)});
    double people = 0;
    for (const Town& town : list.towns) people += town.population;
    const auto major = std::ranges::count(list.towns, true, &Town::major);
    return Summary()
        .add("read", list.read)
        .add("towns", list.towns.size())
        .add("major", major)
        .add("minor", std::ssize(list.towns) - major)
        .add("population", people)
        .add("assumed_population", list.assumed_population)
        .add("moved", list.moved)
        .add("snap_m", list.snap_m)
        .add("left_out", Summary()
                             .add("outside", list.outside)
                             .add("on_nodata", list.on_nodata)
                             .add("in_water", list.in_water)
                             .add("without_coordinates", list.without_coordinates)
                             .add("districts", list.districts)
                             .add("too_small", list.too_small))
        .add("people_left_out", list.people_left_out);
  });
}
