#include "common/tool.hpp"
#include "core/credits.hpp"
#include "core/text.hpp"
#include "fetch/providers.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/products.hpp"
#include "read/roads.hpp"

namespace {
using namespace wend;

/// A west edge beyond the east one crosses the antimeridian.
Box box_of(const std::string& text) {
  const auto n = to_numbers(text, 4, "W,S,E,N");
  if (std::abs(n[0]) > 180 || std::abs(n[2]) > 180 || n[1] < -90 || n[3] > 90 || n[1] >= n[3] ||
      n[0] == n[2] || (n[0] > n[2] && n[0] - n[2] < 180))
    throw UsageError("'{}' is no box of degrees in the order W,S,E,N", text);
  return {{n[0], n[1]}, {n[2] < n[0] ? n[2] + 360 : n[2], n[3]}};
}

void write_places(const std::string& path, const std::vector<Town>& towns,
                  const std::string& credit) {
  add_credit(credit);
  if (towns.empty()) throw Error("the box holds no town; check that its order is W,S,E,N");
  if (is_vector_output(path)) {
    Layer layer{"places", Shape::kPoint, {{"name"}, {"population", Field::Type::kReal}}};
    for (const Town& town : towns)
      layer.features.push_back({{town.name, town.population}, {town.place}});
    write_layers(path, kLonLat, {layer});
    return;
  }
  std::string csv = "name,lon,lat,population\n";
  for (const Town& town : towns)
    csv += fmt::format("{},{},{},{}\n", escape_csv(town.name), town.place.x, town.place.y,
                       town.population);
  write_file(path + kCreditEnding, credit + "\n");
  write_file(path, marked_for_spreadsheets(csv));
}
}  // namespace

int main(int argc, char** argv) {
  std::string what;
  std::string bbox;
  std::string output;
  std::string resolution = "30";
  std::string source = "geonames";
  std::string classes = kUsualRoadClasses;
  std::vector<double> states;
  Providers providers;
  Tool tool({"fetch", "Downloads elevation, towns, roads or water for a box",
             "wend fetch dem --bbox 1.4,42.4,1.8,42.7 -o dem.tif"});
  tool.choice("what", what, {"dem", "towns", "roads", "water"}, "what to get")
      .argument()
      .value_name = "WHAT";
  tool.text(Kind::kText, "bbox", bbox, "W,S,E,N", "the box, in degrees").required();
  tool.text(Kind::kNewFile, "output", output, "FILE",
            "a .tif for dem, a .csv or .gpkg for towns, an .osm for roads and water")
      .required();
  tool.choice("resolution", resolution, {"30", "90"}, "dem: metres");
  tool.choice("source", source, {"geonames", "census"},
              "towns: GeoNames places, or US Census block groups");
  tool.number("state", states, "FIPS", "census: only this state").range(1, 99);
  tool.text(Kind::kText, "classes", classes, "A,B", "roads: the highway classes");
  tool.writes_rasters();
  tool.group("Downloading");
  tool.text(Kind::kText, "cache", providers.download.cache, "FOLDER",
            "keep downloads here, not in ~/.cache/wend");
  tool.flag("refresh", providers.download.refresh, "download again what the cache has");
  tool.number("retries", providers.download.retries, "N", "after a failure that may pass")
      .range(0, 20);
  tool.number("retry-wait", providers.download.wait_s, "SECONDS",
              "after a refusal for too many requests")
      .range(0, 600);
  tool.group("Mirrors");
  tool.text(Kind::kText, "dem-url", providers.dem_30m, "URL", "base of the 30 m tiles");
  tool.text(Kind::kText, "dem90-url", providers.dem_90m, "URL", "base of the 90 m tiles");
  tool.text(Kind::kText, "geonames-url", providers.geonames, "URL", "base of the GeoNames dumps");
  tool.text(Kind::kText, "census-url", providers.census, "URL", "base of the Census files");
  tool.text(Kind::kText, "overpass-url", providers.overpass, "URL", "the Overpass interpreter");
  return tool.run(argc, argv, [&] {
    const Box box = box_of(bbox);
    tool.no_effect(what != "dem", "resolution compress", "on " + what);
    tool.no_effect(what != "towns", "source", "on " + what);
    tool.no_effect(what != "roads", "classes", "on " + what);
    tool.no_effect(what != "towns" || source != "census", "state", "without --source census");
    Summary summary;
    // One mirror given serves both sets of tiles, so that nothing goes to a server that was not
    // named.
    if (tool.given("dem-url") && !tool.given("dem90-url")) providers.dem_90m = providers.dem_30m;
    if (what == "dem") {
      if (!has_extension(output, {".tif", ".tiff"}))
        throw UsageError("a DEM is a GeoTIFF; end the output's name with .tif");
      const Terrain terrain = fetch_dem(box, resolution == "30", providers);
      const std::string credit = copernicus_credit(resolution == "30" ? 30 : 90);
      add_credit(credit);
      write_raster(output, terrain.frame, bands_of(terrain));
      summary.add("width", terrain.frame.width)
          .add("height", terrain.frame.height)
          .add("credit", credit);
    } else if (what == "towns") {
      if (!has_extension(output, {".csv"}) && !is_vector_output(output))
        throw UsageError("end the output's name with .csv, .gpkg, .geojson, .fgb or .shp");
      const auto towns = source == "census"
                             ? fetch_census(box, {states.begin(), states.end()}, providers)
                             : fetch_geonames(box, providers);
      write_places(output, towns, source == "census" ? kCensusCredit : kGeonamesCredit);
      summary.add("towns", towns.size())
          .add("credit", source == "census" ? kCensusCredit : kGeonamesCredit);
    } else {
      if (!has_extension(output, {".osm"}))
        throw UsageError("{} come as OSM XML; end the output's name with .osm",
                         what == "roads" ? "roads" : "waters");
      const std::string bytes = read_file(what == "roads" ? fetch_roads(box, classes, providers)
                                                          : fetch_water(box, providers));
      write_file(output, bytes);
      summary.add("bytes", bytes.size()).add("credit", kOsmCredit);
    }
    return summary;
  });
}
