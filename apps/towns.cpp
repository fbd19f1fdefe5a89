#include "read/towns.hpp"

#include "common/tool.hpp"
#include "io/osm.hpp"
#include "io/products.hpp"
#include "io/table.hpp"
#include "read/terrain.hpp"
#include "recognise/contents.hpp"

int main(int argc, char** argv) {
  using namespace wend;
  std::string input;
  std::string terrain_path;
  std::string output;
  TownOptions options;
  PlaceOptions& fields = options.fields;
  Tool tool({"towns", "Makes major and minor towns from places or a population raster",
             "wend towns Gaz_places_national.zip --terrain terrain.tif -o towns.gpkg"});
  tool.text(Kind::kFile, "input", input, "INPUT",
            "a table, GeoNames dump, point or polygon layer, OSM file or population raster")
      .argument();
  tool.text(Kind::kRaster, "terrain", terrain_path, "TERRAIN", "a terrain or a plain DEM")
      .required();
  tool.text(Kind::kNewVector, "output", output, "towns.gpkg", "the towns").required();
  tool.group("Columns");
  tool.text(Kind::kText, "population-field", fields.population_field, "F",
            "where the population is, if not under a usual name");
  tool.text(Kind::kText, "name-field", fields.name_field, "F", "where the name is");
  tool.text(Kind::kText, "x-field", fields.x_field, "F", "where the longitude or easting is");
  tool.text(Kind::kText, "y-field", fields.y_field, "F", "where the latitude or northing is");
  tool.text(Kind::kCrs, "crs", fields.crs, "CRS",
            "of the input's coordinates; a table's are degrees if not given");
  tool.choice("decimal-mark", fields.decimal_mark, {"point", "comma"},
              "settles numbers such as 1.234");
  tool.group("Joining a second table");
  tool.text(Kind::kFile, "join", fields.join, "TABLE",
            "take the population from this table; a gazetteer is matched by name and nearness");
  tool.text(Kind::kText, "key", fields.key, "F",
            "the field to join by; GEOID, id or name if not given");
  tool.text(Kind::kText, "join-key", fields.join_key, "F",
            "its name in the joined table, if that differs");
  tool.group();
  tool.number("major-population", options.major_population, "N",
              "towns of at least this many people are major");
  tool.number("major-count", options.major_count, "N",
              "this many towns are major; 1.5 sqrt(towns) if not given");
  tool.number("min-population", options.min_population, "N", "leave out smaller towns");
  tool.group("Placing");
  tool.number("default-population", options.default_population, "N", "for a place that has none");
  tool.number("snap", options.snap_m, "M",
              "move a town this far to dry ground; two cells or 300 m if not given");
  tool.number("spacing", options.spacing_m, "M",
              "least distance between a raster's centres; five cells or 1.5 km if not given")
      .positive();
  return tool.run(argc, argv, [&] {
    if (options.major_count && options.major_population)
      throw UsageError("give --major-count or --major-population, not both");
    const Terrain terrain = load_terrain(terrain_path, kTownsFootprint);
    const bool raster = holds_raster(input);
    tool.no_effect(!raster, "spacing", "unless the input is a raster");
    tool.no_effect(raster, "population-field name-field crs decimal-mark join default-population",
                   "on a raster");
    tool.no_effect(is_osm(input),
                   fields.join.empty() ? "population-field name-field crs default-population"
                                       : "name-field crs default-population",
                   "on an OSM file");
    tool.no_effect(!is_table(input), "x-field y-field", "unless the input is a table");
    tool.no_effect(fields.join.empty(), "key join-key", "without --join");
    const TownList list = make_towns(input, terrain, options);
    write_layers(output, terrain.frame.crs, {towns_layer(list.towns)});
    if (list.assumed_population > 0)
      note(
          "the populations of {} of the {} towns are guesses, and they steer the roads; --join "
          "takes real ones from a census table or a gazetteer such as GeoNames",
          list.assumed_population, list.towns.size());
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
        .add(list.people);
  });
}
