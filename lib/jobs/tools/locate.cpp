#include "locate/locate.hpp"

#include "core/text.hpp"
#include "io/access_products.hpp"
#include "io/access_tables.hpp"
#include "io/crs.hpp"
#include "io/plan_layers.hpp"
#include "io/products.hpp"
#include "plan/names.hpp"
#include "read/setting.hpp"
#include "read/time_table.hpp"
#include "tools/requests.hpp"
#include "tools/travel_rules.hpp"

namespace wend {

namespace {
LocateOptions locate_options_of(const LocateRequest& request) {
  return {
      request.count.value(),
      request.goal == PlanningGoal::kWithin ? std::optional(request.limit_minutes) : std::nullopt,
      request.capacity.value_or(kInfinity)};
}

Layer sites_layer(const LocateRequest& request, const Located& located) {
  using enum Field::Type;
  Layer layer{
      "sites",
      Shape::kPoint,
      {{"name"},
       {"people", kReal},
       {request.goal == PlanningGoal::kWithin ? "people_added" : "person_minutes_added", kReal}}};
  for (const NewSite& site : located.sites)
    layer.features.push_back({{site.address.name, site.people, site.adds}, {site.address.point}});
  if (!request.facilities.empty())
    add_field(layer, "person_minutes_saved",
              [&](std::size_t i) { return located.sites[i].person_minutes_saved; });
  return layer;
}

/// A straight line from each group of people to the site that serves them.
Layer served_layer(const Located& located) {
  using enum Field::Type;
  Layer layer{"served", Shape::kLine, {{"name"}, {"people", kReal}, {"minutes", kReal}}};
  for (const NewSite& site : located.sites)
    for (const auto& [at, people, person_minutes] : site.served)
      layer.features.push_back({.values = {site.address.name, people, person_minutes / people},
                                .lines = {{at, site.address.point}}});
  return layer;
}

Summary summarise(const LocateRequest& request, const Located& located, const Layer& sites) {
  const bool within = request.goal == PlanningGoal::kWithin;
  const double found = within ? located.people_within : located.person_minutes;
  Summary summary;
  summary.add("goal", word_for(request.goal))
      .add("candidates", located.candidates)
      .add("people", located.people)
      .add("people_unreached", located.people_unreached)
      .add("limit_minutes", request.limit_minutes)
      .add("people_within", located.people_within)
      .add("mean_minutes", located.person_minutes / (located.people - located.people_unreached))
      .add("person_minutes", located.person_minutes)
      .add(within ? "upper_bound" : "lower_bound", located.bound)
      .add("gap_percent", found > 0 ? 100 * std::abs(found - located.bound) / found : 0);
  if (!request.facilities.empty())
    summary.add("person_minutes_saved", located.change.person_minutes)
        .add("of_which_by_the_unreached", located.change.of_the_unreached)
        .add("people_brought_within", located.change.brought_within);
  if (const auto idle = std::ranges::count(located.sites, 0, &NewSite::people); idle > 0)
    note("{} of the sites would serve nobody, so a lower `count` does as well", idle);
  return summary.add("sites", rows_of(sites));
}

Summary locate_by_matrix(const LocateRequest& request, const JobRun& job) {
  const Located located = locate(read_time_table(request.matrix.path()), locate_options_of(request),
                                 request.limit_minutes);
  if (!job.writes_outputs()) return {};
  const Layer sites = sites_layer(request, located);
  write_file(request.output, csv_of(sites));
  return summarise(request, located, sites);
}

Summary locate_on_terrain(const LocateRequest& request, const JobRun& job) {
  RegionFiles files = region_files_of(request);
  files.origins = request.candidates.path();
  files.origins_parameter = "`candidates`";
  // A copy of the ground and the people, the number of each cell's client, and the searches.
  const double search = Search::bytes_per_cell(Search::Keep::kPaths);
  const ReadRegion read = read_region(files, {4 * kGridBytes + search, kGridBytes});
  const Region& region = read.region;
  Located located = locate(region, neighbourhood_of(request.travel), locate_options_of(request),
                           request.limit_minutes, job.team());
  if (!job.writes_outputs()) return {};
  const std::vector<Town> places = read_places_to_name(request.towns.path(), files, region);
  SiteNamer namer(places);
  for (NewSite& site : located.sites)
    if (site.address.name.empty()) site.address.name = namer.name_at(site.address.point);
  std::vector<Layer> layers{sites_layer(request, located)};
  Summary summary = summarise(request, located, layers[0]);
  summary.add(assumptions_of(job, files));
  summary.add(summary_of(region.people.tally));
  if (has_extension(request.output, {".csv"})) {
    const Transform to_degrees(region.ground.frame.crs, kLonLat);
    add_field(layers[0], "lon",
              [&](std::size_t i) { return to_degrees(located.sites[i].address.point).x; });
    add_field(layers[0], "lat",
              [&](std::size_t i) { return to_degrees(located.sites[i].address.point).y; });
    write_file(request.output, csv_of(layers[0]));
    return summary;
  }
  for (Layer more :
       {served_layer(located), facilities_layer(region.facilities, {}),
        existing_roads_layer(region.roads, region.ground.frame.box()), places_layer(places)})
    if (!more.features.empty()) layers.push_back(std::move(more));
  write_layers(request.output, region.ground.frame.crs, layers,
               with_speeds(summary, region.roads, read.ground_speeds));
  return summary;
}

Summary run_locate_job(const LocateRequest& request, const JobRun& job) {
  if (request.matrix.empty()) {
    if (request.terrain.empty() || request.people.empty())
      throw UsageError("give a `terrain` and `people`, or `matrix`");
    return locate_on_terrain(request, job);
  }
  for (const Dataset& other :
       {request.terrain, request.people, request.facilities, request.roads, request.candidates})
    if (!other.empty())
      throw UsageError(
          "`matrix` holds the times, the people and the candidates; give no other files");
  if (!has_extension(request.output, {".csv"}))
    throw UsageError("a matrix has no positions, so write a .csv table");
  return locate_by_matrix(request, job);
}
}  // namespace

JobParameters parameters_of(LocateRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("locate");
  all.add("terrain", &request.terrain, kRaster);
  all.add("output", &request.output, kNewVector)
      .or_temporary(request.matrix.empty() ? "sites.gpkg" : "sites.csv")
      .or_formats(".csv");
  all.add("count", &request.count).range(1, 1e5).required();
  all.add("people", &request.people);
  all.add("population_field", &request.population_field);
  all.add("facilities", &request.facilities);
  all.add("roads", &request.roads);
  all.add("candidates", &request.candidates);
  all.add_choice("goal", request.goal).only_the_first(2);
  all.add("limit", &request.limit_minutes).positive();
  all.add("capacity", &request.capacity).positive();
  all.add("towns", &request.towns);
  all.add("matrix", &request.matrix);
  add_parameters(all, request.travel);
  return all;
}

Dataset locate_facilities(const Context& context, const LocateRequest& request) {
  return run_job(context, request, run_locate_job);
}

}  // namespace wend
