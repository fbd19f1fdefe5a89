#include "read/study.hpp"

#include <filesystem>

#include "core/error.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "map/canvas.hpp"
#include "read/buildings.hpp"
#include "read/overlays.hpp"
#include "read/roads.hpp"
#include "recognise/tags.hpp"
#include "tools/requests.hpp"
#include "tools/study_figures.hpp"

namespace wend {

namespace {
constexpr double kNotableFraction = 0.01;
constexpr const char* kDownloading =
    "cache retries retry_wait dem_url dem90_url geonames_url census_url overpass_url people_url";

void require_no_output(const StudyRequest& request) {
  const TerrainRequest& terrain = request.steps.terrain;
  std::vector<Dataset> inputs{request.towns,
                              request.osm,
                              request.roads,
                              terrain.boundary,
                              terrain.settlement,
                              terrain.vegetation,
                              terrain.friction,
                              request.steps.towns.join,
                              request.steps.score.zones,
                              request.steps.network.existing,
                              request.steps.network.buildings};
  for (const std::vector<Dataset>& more : {request.dems, terrain.water, terrain.barriers})
    inputs.insert(inputs.end(), more.begin(), more.end());
  std::erase_if(inputs, std::mem_fn(&Dataset::empty));
  std::error_code ignored;
  for (const std::string& input : paths_of(inputs)) {
    require_file(Source(input).path);
    for (const std::string& file : files_behind(input))
      for (const char* output : {"terrain.tif", "towns.gpkg", "network.gpkg", "score.gpkg",
                                 "area.gpkg", "map_water.gpkg"})
        if (std::filesystem::equivalent(file, std::filesystem::path(request.output) / output,
                                        ignored))
          throw UsageError(
              "{} is also an input, and the study would replace it; choose another folder", file);
  }
}

/// Downloads what the request has no file for.
void fetch_the_rest(StudyRequest& request, StudySteps& steps) {
  constexpr double kFineSquareDegrees = 0.25;
  const auto box = to_numbers(request.bbox, 4, "W,S,E,N");
  TerrainRequest& terrain = request.steps.terrain;
  const bool fine = terrain.cell_size_m
                        ? *terrain.cell_size_m < 90
                        : std::abs((box[2] - box[0]) * (box[3] - box[1])) < kFineSquareDegrees;
  const auto get = [&](Fetched what, const std::string& name) {
    FetchRequest fetch = request.steps.fetch;
    fetch.what = what;
    fetch.bbox = request.bbox;
    if (what == Fetched::kDem && !fine) fetch.resolution = DemResolution::k90;
    if (what == Fetched::kRoads) fetch.classes = request.steps.score.classes;
    return steps.run(fetch_data, fetch, name);
  };
  if (request.dems.empty()) request.dems = {get(Fetched::kDem, "dem.tif")};
  if (request.fetch_people && terrain.settlement.empty())
    terrain.settlement = get(Fetched::kPeople, "population.tif");
  if (!request.osm.empty()) return;
  if (request.towns.empty()) request.towns = get(Fetched::kTowns, "places.csv");
  if (terrain.water.empty()) terrain.water = {get(Fetched::kWater, "water.osm")};
  if (request.roads.empty()) request.roads = get(Fetched::kRoads, "roads.osm");
}

Dataset boundary_file(const StudyRequest& request, const StudyArea& area, StudySteps& steps) {
  if (!area.by_box) return area.by_osm_boundary ? request.osm : request.steps.terrain.boundary;
  const Box box = area.degrees;
  return steps.make(fmt::format("{} {} {} {}", box.low.x, box.low.y, box.high.x, box.high.y),
                    "area.gpkg", [&](const std::string& path) {
                      write_layers(
                          path, kLonLat,
                          {{"area", Shape::kPolygon, {}, {{.polygons = {box.outline()}}}}});
                    });
}

bool has_roads(const Dataset& osm, const std::string& classes) {
  const std::string sought = classes.empty() ? kUsualRoadClasses : lower(classes);
  return !read_tagged(osm.path(), {kLonLat}, nullptr, Shape::kLine, "highway",
                      join(split(sought, ','), " "), "")
              .features.empty();
}

/// Takes the people, the water and the real roads from the OSM file, unless they have their own.
void fall_back_on_osm(StudyRequest& request, bool own_roads) {
  TerrainRequest& terrain = request.steps.terrain;
  const std::string& classes = request.steps.score.classes;
  if (request.towns.empty()) request.towns = request.osm.empty() ? terrain.settlement : request.osm;
  if (terrain.water.empty() && !request.osm.empty()) terrain.water = {request.osm};
  if (request.roads.empty()) request.roads = request.osm;
  if (own_roads || request.roads.empty() || has_roads(request.roads, classes)) return;
  note("{} holds no {}, so nothing is scored", request.roads.path(),
       classes.empty() ? "main roads" : "roads of these classes");
  request.roads = {};
}

/// A round side that gives a network's area some dozens of squares, each many tolerances wide.
double usual_grid_m(const Dataset& network, double tolerance_m) {
  constexpr double kSquares = 40;
  const Area area = read_boundary(network.path(), {read_catalogue(network.path()).crs});
  return round_step(std::max(std::sqrt(area_of(area) / kSquares), 8 * tolerance_m));
}

/// Each step's output is an input of the later ones.
void run_chain(StudyRequest& request, double tolerance_m, StudySteps& steps) {
  auto& [fetch, terrain, towns, network, score, map] = request.steps;
  terrain.dems = request.dems;
  towns.terrain = network.terrain = steps.run(make_terrain, terrain, "terrain.tif");
  towns.input = people_source(request.towns, request.population_field);
  network.towns = steps.run(make_towns, towns, "towns.gpkg");
  for (const Dataset& houses : {terrain.settlement, request.osm})
    if (network.buildings.empty() && !houses.empty() && has_footprints(houses.path(), {kLonLat}))
      network.buildings = houses;
  score.network = steps.run(predict_network, network, "network.gpkg");
  map.files = {network.terrain, score.network};
  score.reference = request.roads;
  score.terrain = network.terrain;
  if (score.zones.empty() && !score.grid_m) score.grid_m = usual_grid_m(score.network, tolerance_m);
  score.tolerances_m.insert(score.tolerances_m.begin(), tolerance_m);
  if (request.roads.empty())
    steps.retire("score.gpkg");
  else
    map.files.emplace_back(steps.run(score_network, score, "score.gpkg"));
  for (const char* name : {"map.png", "map.qgs", "report.html"}) steps.run(make_map, map, name);
  read_catalogue(map.files.back().path());  // For the credits of all that went into it.
}

Summary run_study_job(const StudyRequest& asked, const JobRun& job) {
  StudyRequest request = asked;
  if (!job.is_given("spending")) request.steps.network.model.parameters["spending"].reset();
  TerrainRequest& terrain = request.steps.terrain;
  if (request.bbox.empty() && request.dems.empty())
    throw UsageError("give `dem` with `osm` or `towns`, or a `bbox` to download");
  if (request.bbox.empty() && request.towns.empty() && request.osm.empty() &&
      terrain.settlement.empty())
    throw UsageError("the study needs people: give `towns`, or an `osm` file with places");
  job.no_effect(request.bbox.empty(), kDownloading, "without `bbox`");
  job.no_effect(request.bbox.empty() || !terrain.settlement.empty(), "fetch_people",
                "without `bbox`, or with a `settlement`");
  require_no_output(request);
  StudySteps steps(request.output, job.context());
  if (!request.bbox.empty()) fetch_the_rest(request, steps);
  fall_back_on_osm(request, !asked.roads.empty());
  job.no_effect(request.roads.empty(), "tolerance classes zones grid max_angle",
                "without real roads");

  const std::vector<std::string> dems = paths_of(request.dems);
  StudyArea area =
      choose_area(dems, terrain.boundary.path(), request.bbox.empty() ? request.osm.path() : "");
  if (!request.bbox.empty() && terrain.boundary.empty() && !asked.dems.empty()) {
    const Box box = to_box(request.bbox, "W,S,E,N");
    area = {box, "the box that was given", false, true, {box.outline()}};
  }
  const Uncovered missing = uncovered_part(dems, area.wanted);
  if (missing.share >= kNotableFraction)
    note(
        "the DEM lacks {:.0f}% of the area, at {}, which the study leaves out; unless that is sea, "
        "a tile is missing",
        100 * missing.share, describe_extent(missing.degrees, kLonLat));
  const double cell_size_m =
      terrain.cell_size_m ? *terrain.cell_size_m : choose_cell_size(dems, area.degrees);
  const double tolerance_m = request.tolerance_m.value_or(choose_tolerance(cell_size_m));
  note("the boundary is {}; the cell size is {:g} m{}", area.reason, cell_size_m,
       request.roads.empty() ? "" : fmt::format(", and the tolerance {:g} m", tolerance_m));

  terrain.cell_size_m = cell_size_m;
  terrain.boundary = boundary_file(request, area, steps);
  run_chain(request, tolerance_m, steps);

  Summary summary;
  const Summary ground = current_summary(steps, "terrain.tif");
  const Summary people = current_summary(steps, "towns.gpkg");
  const Summary roads = current_summary(steps, "network.gpkg");
  summary.add("folder", request.output).add("boundary", area.reason).add_from(ground, "cell_size");
  if (missing.share >= kNotableFraction) summary.add("share_without_dem", missing.share);
  for (const char* key : {"towns", "population", "assumed_population", "people_left_out"})
    summary.add_from(people, key);
  for (const char* key : {"length_km", "trail_km", "unreachable"}) summary.add_from(roads, key);
  if (!request.roads.empty()) {
    const Summary score = current_summary(steps, "score.gpkg");
    summary.add("tolerance", tolerance_m).add_from(score, "scores").add_from(score, "unmapped");
    for (const char* key : {"by_real_class", "by_slope", "by_remoteness", "by_zone", "missed"})
      if (score.has(key)) summary.add_details(key, score.rows(key));
  }
  summary.add_details("steps", steps.rows());
  summary.add_from(ground, "inputs").add_from(people, "inputs");
  return summary;
}
}  // namespace

JobParameters parameters_of(StudyRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("study");
  all.add("dem", &request.dems, kRaster);
  all.add("osm", &request.osm);
  all.add("towns", &request.towns);
  all.add("population_field", &request.population_field);
  all.add("bbox", &request.bbox);
  all.add("fetch_people", &request.fetch_people);
  all.add("output", &request.output, kNewFolder).or_temporary("study");
  all.add("tolerance", &request.tolerance_m).positive();
  all.add("roads", &request.roads);
  StudyRequest::Steps& steps = request.steps;
  all.adopt(parameters_of(steps.terrain), "cell_size boundary settlement water sea_level");
  all.adopt(parameters_of(steps.towns), "join");
  all.adopt(parameters_of(steps.network),
            "trails spending hamlets buildings max_grade confidence smooth bridges tunnels");
  all.adopt(parameters_of(steps.score), "classes zones zone_field grid max_angle");
  all.adopt(parameters_of(steps.map), "title");
  all.adopt(parameters_of(steps.fetch), kDownloading);
  return all;
}

Dataset run_study(const Context& context, const StudyRequest& request) {
  return run_job(context, request, run_study_job);
}

}  // namespace wend
