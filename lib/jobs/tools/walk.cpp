#include "walk/walk.hpp"

#include "core/scratch.hpp"
#include "grid/settlement.hpp"
#include "io/products.hpp"
#include "likelihood/model.hpp"
#include "read/terrain.hpp"
#include "read/towns.hpp"
#include "tools/requests.hpp"
#include "tools/step_pricing.hpp"
#include "walk/corridors.hpp"

namespace wend {

namespace {
constexpr int kUsualSample = 40;
constexpr double kUsualCorridorPercent = 5;
constexpr std::size_t kFewTowns = 200;  ///< Up to so many, every town's trips are walked.

Summary run_walk_job(const WalkRequest& request, const JobRun& job) {
  if (job.is_given("paths") &&
      (job.is_given("origins") || job.is_given("towns") || request.settlement))
    throw UsageError("`paths` cannot go with `origins`, `towns` or `settlement`");
  if (request.cost && !request.step.cost_table.empty())
    throw UsageError("give `cost` or `cost_table`, not both");
  std::vector<TravelCost> costs;
  if (request.cost) costs = {*request.cost};
  if (request.cost && job.is_given("k") && !job.is_given("cost")) {
    costs = {TravelCost::kWeightedHeight};
    job.record_default("cost", word_for(costs.front()));
  }
  WalkOptions options{.travel = travel_options_of(job, costs, request.step).front(),
                      .paths = request.paths.value(),
                      .origins = request.origins.value_or(0),
                      .rounds = request.rounds,
                      .wear = request.wear,
                      .seed = request.seed,
                      .sample = request.sample.value()};
  const std::string towns_path = people_source(request.towns, request.population_field);
  const bool between_places = !towns_path.empty() || request.settlement;
  job.no_effect(!between_places || options.origins > 0, "sample", "with random ends or `origins`");
  job.no_effect(options.rounds == 1, "wear", "without `rounds`");
  job.no_effect(request.corridors.empty(), "corridor_share", "without `corridors`");
  job.no_effect(between_places && options.travel.cost != "footpath", "seed",
                "with `towns` or `settlement` at this `cost`");
  // On uneven ground, sixteen steps match real ways as well as eighty, and can be swept.
  if (between_places && options.travel.cost == "footpath" && !job.is_given("neighbours")) {
    options.steps = "16";
    job.record_default("neighbours", "");  // The maps keep the disc, so no one value says it.
  }
  allow_scratch();
  // A raster of friction alone has no heights to tell of ways.
  const bool predicts = !request.no_likelihood && options.travel.cost != "friction";
  Footprint work = kWalkFootprint;
  if (!predicts) work.shared_bytes = 3 * kGridBytes;  // The maps come when the searches have gone.
  const Terrain terrain =
      options.travel.cost == "friction"
          ? load_friction(request.terrain.path(), work)
          : load_terrain(request.terrain.path(), work, {"river_width", "river_place"});
  const TownList list = towns_path.empty() ? TownList() : read_towns(towns_path, terrain);
  std::vector<Town> towns = list.towns;
  if (request.settlement) {
    if (terrain.settlement.empty())
      throw Error("{} has no settlement band; make it with `terrain.settlement`",
                  request.terrain.path());
    std::ranges::copy(Settlements(terrain).unlisted(list.towns), std::back_inserter(towns));
    if (towns.size() < 2)
      throw Error("{} shows fewer than two settlements to walk between", request.terrain.path());
  }
  if (between_places && towns.size() <= kFewTowns) job.unless_given("sample", options.sample, 0);
  const WalkMaps maps = walk(terrain, towns, options, job.team());
  Summary summary;
  if (!job.writes_outputs()) return summary;
  std::vector<Band> bands{{"paths", maps.paths},
                          {"walkability", maps.walkability},
                          {"smoothed", maps.smoothed},
                          {"difficulty", maps.difficulty},
                          {"habitability", maps.habitability}};
  const Grid<float> likelihood = predicts ? way_likelihood(terrain, list.towns) : Grid<float>();
  if (predicts) bands.push_back({"likelihood", likelihood});
  write_raster(request.output, terrain.frame, bands);
  summary.add(summary_of(terrain.frame))
      .add("cost", options.travel.cost)
      .add("neighbours", options.steps.empty() ? options.travel.neighbours : options.steps)
      .add("processes", job.team().size);
  if (!list.towns.empty()) summary.add("towns", list.towns.size()).add(summary_of(list.people));
  if (request.settlement) summary.add("settlements", towns.size() - list.towns.size());
  if (options.origins > 0) summary.add("origins", options.origins);
  if (options.origins == 0 && options.sample > 0 && std::ssize(towns) > options.sample)
    summary.add("sample", options.sample);
  if (towns.empty() && options.origins == 0)
    summary.add("paths", options.paths).add("unreachable_pairs", maps.stranded);
  if (!request.corridors.empty()) {
    const Network corridors =
        towns.size() > 1 && !request.corridor_share_percent
            ? corridors_between(terrain, maps.paths, towns)
            : busiest_corridors(
                  terrain, maps.paths,
                  request.corridor_share_percent.value_or(kUsualCorridorPercent) / 100);
    write_layers(request.corridors, terrain.frame.crs,
                 {roads_layer(corridors), area_layer(terrain)});
    summary.add("corridor_km", length(corridors.lines()) / 1000);
  }
  return summary;
}
}  // namespace

JobParameters parameters_of(WalkRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("walk");
  all.add("terrain", &request.terrain, kRaster).required();
  all.add("output", &request.output, kNewRaster).or_temporary("walk.tif");
  all.add("paths", &request.paths).range(1, 1e7).usually(WalkOptions().paths);
  all.add("origins", &request.origins).range(1, 1e6);
  all.add("towns", &request.towns);
  all.add("population_field", &request.population_field);
  all.add("settlement", &request.settlement);
  all.add("sample", &request.sample).range(0, 1e6).usually(kUsualSample);
  all.add("no_likelihood", &request.no_likelihood);
  all.add_choice("cost", request.cost).usually(usual_cost(request.step, TravelCost::kFootpath));
  add_parameters(all, request.step, Neighbours::kDisc);
  all.add("rounds", &request.rounds).range(1, 100);
  all.add("wear", &request.wear).range(0, 0.95);
  all.add("corridors", &request.corridors, kNewVector);
  all.add("corridor_share", &request.corridor_share_percent).range(0.01, 100);
  all.add("seed", &request.seed);
  return all;
}

Dataset map_walking(const Context& context, const WalkRequest& request) {
  return run_job(context, request, run_walk_job);
}

}  // namespace wend
