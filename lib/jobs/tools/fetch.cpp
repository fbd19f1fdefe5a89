#include "core/credits.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "fetch/providers.hpp"
#include "fetch/rasters.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/products.hpp"
#include "read/roads.hpp"
#include "read/typed_point.hpp"
#include "tools/requests.hpp"

namespace wend {

namespace {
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

const char* temporary_name_for(std::optional<Fetched> what) {
  if (what == Fetched::kDem) return "dem.tif";
  if (what == Fetched::kCover) return "worldcover.tif";
  if (what == Fetched::kPeople) return "population.tif";
  return what == Fetched::kTowns ? "places.gpkg" : "extract.osm";
}

Providers providers_of(const FetchRequest& request) {
  return {.download = {.cache = request.cache,
                       .refresh = request.refresh,
                       .retries = request.retries,
                       .wait_s = request.retry_wait_s},
          .dem_30m = request.dem_url,
          .dem_90m = request.dem90_url,
          .geonames = request.geonames_url,
          .census = request.census_url,
          .overpass = request.overpass_url,
          .cover = request.cover_url,
          .people = request.people_url};
}

Summary run_fetch_job(const FetchRequest& request, const JobRun& job) {
  const std::string what = word_for(request.what);
  const bool fine = request.resolution != DemResolution::k90;
  const bool census = request.source == TownsSource::kCensus;
  const Box box = to_degrees(request.bbox);
  job.no_effect(what != "dem" && what != "cover", "resolution", "on " + what);
  job.no_effect(what != "towns", "source", "on " + what);
  job.no_effect(what != "roads", "classes", "on " + what);
  job.no_effect(what != "towns" || !census, "state", "without `source` census");
  Summary summary;
  Providers providers = providers_of(request);
  // One mirror given serves both sets of tiles, so that nothing goes to a server that was not
  // named.
  if (job.is_given("dem_url") && !job.is_given("dem90_url")) providers.dem_90m = providers.dem_30m;
  if (is_one_of(what, "dem cover people") && !has_extension(request.output, {".tif", ".tiff"}))
    throw UsageError("the result is a GeoTIFF; end the output's name with .tif");
  if (what == "cover" || what == "people") {
    const bool cover = what == "cover";
    const FetchedRaster raster =
        cover ? fetch_cover(box, request.resolution ? (fine ? 3600 : 1200) : 12'000, providers)
              : fetch_people(box, providers);
    const std::string credit = cover ? world_cover_credit(2021) : kGlobalHumanSettlement;
    add_credit(credit);
    Band band(cover ? "worldcover" : "population", raster.values);
    band.unit = cover ? "worldcover" : "people";
    write_raster(request.output, raster.frame, {band});
    summary.add("width", raster.frame.width)
        .add("height", raster.frame.height)
        .add("credit", credit);
  } else if (what == "dem") {
    const Terrain terrain = fetch_dem(box, fine, providers);
    const std::string credit = copernicus_credit(fine ? 30 : 90);
    add_credit(credit);
    write_raster(request.output, terrain.frame, bands_of(terrain));
    summary.add("width", terrain.frame.width)
        .add("height", terrain.frame.height)
        .add("credit", credit);
  } else if (what == "towns") {
    if (!has_extension(request.output, {".csv"}) && !is_vector_output(request.output))
      throw UsageError("end the output's name with .csv, .gpkg, .geojson, .fgb or .shp");
    const auto towns =
        census ? fetch_census(box, {request.states.begin(), request.states.end()}, providers)
               : fetch_geonames(box, providers);
    write_places(request.output, towns, census ? kCensusCredit : kGeonamesCredit);
    summary.add("towns", towns.size()).add("credit", census ? kCensusCredit : kGeonamesCredit);
  } else {
    if (!has_extension(request.output, {".osm"}))
      throw UsageError("{} come as OSM XML; end the output's name with .osm",
                       what == "roads" ? "roads" : "waters");
    const std::string bytes =
        read_file(what == "roads" ? fetch_roads(box, request.classes, providers)
                                  : fetch_water(box, providers));
    if (bytes.find("<way") == std::string::npos)
      note("the box holds no {}; check that its order is W,S,E,N, or add `refresh` to ask again",
           what);
    write_file(request.output, bytes);
    summary.add("bytes", bytes.size()).add("credit", kOsmCredit);
  }
  return summary;
}
}  // namespace

JobParameters parameters_of(FetchRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("fetch");
  all.add_choice("what", request.what).required();
  all.add("bbox", &request.bbox).required();
  all.add("output", &request.output, kNewFile).or_temporary(temporary_name_for(request.what));
  all.add_choice("resolution", request.resolution);
  all.add_choice("source", request.source);
  all.add("state", &request.states).range(1, 99);
  all.add("classes", &request.classes).usually(kUsualRoadClasses);
  all.add("cache", &request.cache);
  all.add("refresh", &request.refresh);
  all.add("retries", &request.retries).range(0, 20);
  all.add("retry_wait", &request.retry_wait_s).range(0, 600);
  all.add("dem_url", &request.dem_url).usually(Providers().dem_30m);
  all.add("dem90_url", &request.dem90_url).usually(Providers().dem_90m);
  all.add("geonames_url", &request.geonames_url).usually(Providers().geonames);
  all.add("census_url", &request.census_url).usually(Providers().census);
  all.add("overpass_url", &request.overpass_url).usually(Providers().overpass);
  all.add("cover_url", &request.cover_url).usually(Providers().cover);
  all.add("people_url", &request.people_url).usually(Providers().people);
  return all;
}

Dataset fetch_data(const Context& context, const FetchRequest& request) {
  return run_job(context, request, run_fetch_job);
}

}  // namespace wend
