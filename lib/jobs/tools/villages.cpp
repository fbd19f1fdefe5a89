#include "villages/villages.hpp"

#include "io/products.hpp"
#include "read/footprints.hpp"
#include "read/locations.hpp"
#include "read/terrain.hpp"
#include "tools/requests.hpp"

namespace wend {

namespace {
Grid<float> read_habitability(const std::string& path, const Frame& frame) {
  const Raster raster = Raster::open(path).front();
  const auto bands = raster.band_names();
  const auto band = std::ranges::find(bands, "habitability");
  if (band == bands.end() || raster.crs().empty())
    throw Error("{} has no band 'habitability'; give the output of wend walk", path);
  return raster.read(frame, band - bands.begin(), Raster::Resampling::kBilinear);
}

std::vector<Layer> layers_of(const Villages& villages, const Terrain& terrain) {
  constexpr double kHousehold = 4;
  Layer areas{"villages",
              Shape::kPolygon,
              {{"name"},
               {"rank", Field::Type::kInteger},
               {"compactness", Field::Type::kReal},
               {"habitability", Field::Type::kReal},
               {"cells", Field::Type::kInteger},
               {"buildings", Field::Type::kInteger}}};
  Layer houses{"buildings",
               Shape::kPolygon,
               {{"village", Field::Type::kInteger}, {"type"}, {"clearance_m", Field::Type::kReal}}};
  std::vector<Town> towns;
  for (int i = 0; i < std::ssize(villages.sites); ++i) {
    const Site& site = villages.sites[i];
    const auto& buildings = villages.buildings[i];
    towns.push_back({fmt::format("Village {}", i + 1), terrain.frame.centre(site.seed),
                     kHousehold * std::max(1.0, static_cast<double>(buildings.size())),
                     i < usual_major_count(villages.sites.size())});
    areas.features.push_back({.values = {towns.back().name, i + 1, site.compactness,
                                         site.habitability > 0 ? Value(site.habitability) : Value(),
                                         std::ssize(site.cells), std::ssize(buildings)},
                              .polygons = villages.outlines[i]});
    for (const Building& building : buildings)
      houses.features.push_back({.values = {i + 1, building.type, building.clearance_m},
                                 .polygons = {{building.outline}}});
  }
  Layer roads = roads_layer(villages.network);
  roads.fields.push_back({"kind"});
  for (std::size_t i = 0; i < roads.features.size(); ++i) {
    const char* kind = villages.network.roads[i].major ? "road" : "street";
    roads.features[i].values.emplace_back(
        i + houses.features.size() >= roads.features.size() ? "lane" : kind);
  }
  return {areas, towns_layer(towns), houses, roads};
}

VillageOptions village_options_of(const VillagesRequest& request) {
  return {.sites = {.count = request.count.value(),
                    .max_slope_percent = request.max_slope_percent,
                    .radius_m = request.radius_m.value_or(0),
                    .cells = request.cells.value_or(0),
                    .spacing_m = request.spacing_m.value_or(0),
                    .by_likelihood = request.rank == SiteRanking::kLikelihood},
          .beta = request.beta,
          .buildings = request.buildings,
          .seed = request.seed,
          .max_grade_percent = request.max_grade_percent};
}

Summary run_villages_job(const VillagesRequest& request, const JobRun& job) {
  VillageOptions options = village_options_of(request);
  SiteOptions& sites = options.sites;
  const Terrain terrain = load_terrain(request.terrain.path(), kVillagesFootprint);
  for (const Location& seed :
       read_locations("`seeds`", paths_of(request.seeds), terrain,
                      {.in_terrain_crs = request.xy, .towns = request.towns.path()}))
    sites.seeds.push_back(seed.point);
  job.no_effect(request.seeds.empty(), "xy towns", "without `seeds`");
  if (!request.seeds.empty()) job.unless_given("count", sites.count, 0);
  if (!request.habitability.empty())
    sites.habitability = read_habitability(request.habitability.path(), terrain.frame);
  job.no_effect(!request.habitability.empty(), "rank", "with `habitability`");

  if (!request.footprints.empty()) options.types = read_footprints(request.footprints.path());
  const Villages villages = found_villages(terrain, options);
  const std::vector<Layer> layers = layers_of(villages, terrain);
  write_layers(request.output, terrain.frame.crs, layers);

  const std::size_t built = layers[2].features.size();
  const std::size_t wanted = villages.sites.size() * options.buildings;
  if (std::ssize(villages.sites) < sites.count)
    note("only {} of {} villages fit; raise `max_slope`, or lower `spacing` or `cells`",
         villages.sites.size(), sites.count);
  if (built < wanted)
    note("only {} of {} buildings fit; raise `cells` or use smaller footprints", built, wanted);
  const std::size_t groups = villages.sites.size() - villages.roads.size();
  if (groups > 1)
    note("{} parts the villages into {} groups that no road joins",
         options.max_grade_percent > 0 ? "water, nodata or the grade limit" : "water or nodata",
         groups);
  std::vector<Summary> roads;
  for (const VillageRoad& road : villages.roads)
    roads.push_back(Summary()
                        .add("village", road.village + 1)
                        .add("length_m", road.length_m)
                        .add("cost", road.cost)
                        .add("mean_slope_deg", road.mean_slope_deg)
                        .add("slope_spread_deg", road.slope_spread_deg));
  return Summary()
      .add("villages", villages.sites.size())
      .add("buildings", built)
      .add("buildings_asked", wanted)
      .add("groups", groups)
      .add("roads", roads);
}
}  // namespace

JobParameters parameters_of(VillagesRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("villages");
  all.add("terrain", &request.terrain, kRaster).required();
  all.add("output", &request.output, kNewVector).or_temporary("villages.gpkg");
  all.add("count", &request.count).range(1, 10000).usually(SiteOptions().count);
  all.add("seeds", &request.seeds, kPoint);
  all.add("towns", &request.towns);
  all.add("xy", &request.xy);
  all.add("max_slope", &request.max_slope_percent).positive();
  all.add("radius", &request.radius_m).positive();
  all.add("cells", &request.cells).range(1, 1e6);
  all.add("spacing", &request.spacing_m).positive();
  all.add_choice("rank", request.rank);
  all.add("habitability", &request.habitability, kRaster);
  all.add("beta", &request.beta).range(0, 1e6);
  all.add("max_grade", &request.max_grade_percent).range(0, 1000);
  all.add("buildings", &request.buildings).range(0, 5000);
  all.add("footprints", &request.footprints);
  all.add("seed", &request.seed);
  return all;
}

Dataset lay_out_villages(const Context& context, const VillagesRequest& request) {
  return run_job(context, request, run_villages_job);
}

}  // namespace wend
