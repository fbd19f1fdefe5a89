#include "read/towns.hpp"

#include "core/scratch.hpp"
#include "io/osm.hpp"
#include "io/products.hpp"
#include "io/table.hpp"
#include "read/terrain.hpp"
#include "recognise/contents.hpp"
#include "tools/requests.hpp"

namespace wend {

namespace {
TownOptions town_options_of(const TownsRequest& request) {
  return {.fields = {.name_field = request.name_field,
                     .population_field = request.population_field,
                     .x_field = request.x_field,
                     .y_field = request.y_field,
                     .crs = request.crs,
                     .decimal_mark = word_for(request.decimal_mark),
                     .join = request.join.path(),
                     .key = request.key,
                     .join_key = request.join_key},
          .default_population = request.default_population,
          .min_population = request.min_population,
          .major_population = request.major_population,
          .major_count = request.major_count,
          .snap_m = request.snap_m,
          .spacing_m = request.spacing_m};
}

std::vector<Summary> rows_of_joined(const std::vector<Place>& joined) {
  std::vector<Summary> rows;
  rows.reserve(joined.size());
  for (const Place& place : joined)
    rows.push_back(Summary()
                       .add("name", place.name)
                       .add("joined_to", place.joined_to)
                       .add("apart_km", place.joined_m / 1000)
                       .add("population", place.population.value_or(0)));
  return rows;
}

Summary run_towns_job(const TownsRequest& request, const JobRun& job) {
  if (request.major_count && request.major_population)
    throw UsageError("give `major_count` or `major_population`, not both");
  allow_scratch();
  const Terrain terrain = load_terrain(request.terrain.path(), kTownsFootprint);
  const std::string& input = request.input.path();
  const bool raster = holds_raster(input);
  job.no_effect(!raster, "spacing", "unless the input is a raster");
  job.no_effect(raster, "population_field name_field crs decimal_mark join default_population",
                "on a raster");
  job.no_effect(is_osm(input),
                request.join.empty() ? "population_field name_field crs default_population"
                                     : "name_field crs default_population",
                "on an OSM file");
  job.no_effect(!is_table(input), "x_field y_field", "unless the input is a table");
  job.no_effect(request.join.empty(), "key join_key", "without `join`");
  const TownList list = make_towns(input, terrain, town_options_of(request));
  write_layers(request.output, terrain.frame.crs, {towns_layer(list.towns)});
  if (list.assumed_population > 0)
    note(
        "the populations of {} of the {} towns are guesses, and they steer the roads; `join` "
        "takes real ones from a census table or a gazetteer such as GeoNames",
        list.assumed_population, list.towns.size());
  double people = 0;
  for (const Town& town : list.towns) people += town.population;
  const auto major = std::ranges::count(list.towns, true, &Town::major);
  Summary summary = Summary()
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
                        .add(summary_of(list.people));
  if (!list.joined.empty()) summary.add_details("joined", rows_of_joined(list.joined));
  return summary;
}
}  // namespace

JobParameters parameters_of(TownsRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("towns");
  all.add("input", &request.input).required();
  all.add("terrain", &request.terrain, kRaster).required();
  all.add("output", &request.output, kNewVector).or_temporary("towns.gpkg");
  all.add("population_field", &request.population_field);
  all.add("name_field", &request.name_field);
  all.add("x_field", &request.x_field);
  all.add("y_field", &request.y_field);
  all.add("crs", &request.crs, kCrs);
  all.add_choice("decimal_mark", request.decimal_mark);
  all.add("join", &request.join);
  all.add("key", &request.key);
  all.add("join_key", &request.join_key);
  all.add("major_population", &request.major_population);
  all.add("major_count", &request.major_count);
  all.add("min_population", &request.min_population);
  all.add("default_population", &request.default_population);
  all.add("snap", &request.snap_m);
  all.add("spacing", &request.spacing_m).positive();
  return all;
}

Dataset make_towns(const Context& context, const TownsRequest& request) {
  return run_job(context, request, run_towns_job);
}

}  // namespace wend
