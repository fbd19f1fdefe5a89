#include <filesystem>

#include "core/text.hpp"
#include "core/wording.hpp"
#include "io/access_products.hpp"
#include "io/access_tables.hpp"
#include "io/osm.hpp"
#include "io/plan_layers.hpp"
#include "io/products.hpp"
#include "map/chart.hpp"
#include "plan/empty_land.hpp"
#include "plan/firmness.hpp"
#include "plan/names.hpp"
#include "read/buildings.hpp"
#include "read/prices.hpp"
#include "read/setting.hpp"
#include "tools/requests.hpp"
#include "tools/travel_rules.hpp"

namespace wend {

namespace {
std::optional<Appraisal> appraisal_of(const PlanRequest& request) {
  std::vector<std::string> missing;
  for (const auto& [name, given] : {std::pair("`trips`", request.trips.has_value()),
                                    {"`minute_value`", request.minute_value.has_value()},
                                    {"`years`", request.years.has_value()},
                                    {"`discount_rate`", request.discount_rate_percent.has_value()}})
    if (!given) missing.emplace_back(name);
  if (missing.size() == 4) return {};
  if (!missing.empty()) throw UsageError("an appraisal also needs {}", join(missing));

  const double percent = request.discount_rate_percent.value_or(0);

  if (percent > 0 && percent < 0.5)
    note("`discount_rate` is in percent, so {0:g} is {0:g}% and not {1:g}%", percent,
         100 * percent);
  return Appraisal{request.trips.value_or(0), request.minute_value.value_or(0),
                   request.years.value_or(0), percent / 100, 0};
}

void add_worth(Layer& projects, const Appraisal& appraisal, const Programme& programme,
               std::span<const Project> chosen) {
  for (const auto& [name, figure] : {std::pair("npv", &Appraisal::Worth::npv),
                                     {"irr", &Appraisal::Worth::irr_percent},
                                     {"benefit_cost", &Appraisal::Worth::benefit_cost}})
    add_field(projects, name, [&, figure = figure](std::size_t i) {
      const double value =
          appraisal.of(chosen[i], programme.steps[i].change.person_minutes).*figure;
      return std::isfinite(value) ? Value(value) : Value();
    });
}

void note_loose(const PlanRequest& request, const StudyInputs& study,
                std::span<const Project> projects) {
  std::vector<std::string> names;
  for (const int i : loose_projects(study, projects)) names.push_back(projects[i].name);
  if (!names.empty())
    note(
        "{}: these touch no road, nor a candidate that does, so people reach them only on foot: {}",
        request.candidates.path(), first_few(names));
}

void note_empty(const PlanRequest& request, const Programme& programme) {
  if (!programme.steps.empty()) return;
  if (programme.cheapest_useful)
    note("the budget of {} buys nothing of use: the cheapest project that helps costs {}",
         in_words(request.budget.value(), 9), in_words(*programme.cheapest_useful, 4));
  else if (request.trips && request.goal == PlanningGoal::kMinutes && programme.people > 0)
    note("no candidate pays for itself at these trips and this value of time");
  else if (!(programme.people > 0))
    note("there is nobody to help: {} has no people on this terrain", request.people.path());
  else if (request.goal == PlanningGoal::kWithin && programme.people_within >= programme.people)
    note("there is nobody to help: everyone is within {:g} minutes already; lower `limit`",
         request.limit_minutes);
  else
    note("there is nobody to help: no candidate {}{}",
         std::array{"shortens anyone's trip", "brings anyone within the limit",
                    "brings anyone near a road"}
             .at(static_cast<int>(request.goal)),
         request.candidates.empty() ? ", of those that the budget and `max_grade` allow" : "");
}

Summary summarise(const PlanRequest& request, const Programme& programme, const Layer& projects) {
  Summary summary;
  summary.add("goal", word_for(request.goal))
      .add("budget", request.budget.value())
      .add("limit_minutes", request.limit_minutes);
  for (const std::string key : {"price", "km", "person_minutes_saved", "people_brought_within",
                                "people_brought_near_road", "of_which_by_the_unreached", "npv"}) {
    if (!projects.find({key})) continue;
    double sum = 0;
    for (const Feature& project : projects.features)
      sum += std::get<double>(project.values[projects.find({key}).value_or(0)]);
    summary.add(key, sum);
  }
  return summary.add("people", programme.people)
      .add("people_within", programme.people_within)
      .add("people_unreached", programme.people_unreached)
      .add("mean_minutes",
           programme.person_minutes / (programme.people - programme.people_unreached))
      .add("projects", rows_of(projects));
}

std::string benefit_picture(const PlanRequest& request, const Programme& programme,
                            std::span<const Project> chosen, bool assumed) {
  const auto goal = static_cast<std::size_t>(request.goal);
  Line curve;
  for (const Programme::Step& step : programme.steps)
    curve.push_back((curve.empty() ? Point() : curve.back()) +
                    Point{chosen[curve.size()].price,
                          std::array{step.change.person_minutes, step.change.brought_within,
                                     step.brought_near_road}
                              .at(goal)});
  return draw_benefit_curve(
      curve,
      std::array<std::string, 3>{
          "Person-minutes saved on one trip each",
          fmt::format("People brought within {:g} minutes", request.limit_minutes),
          "People brought within 2 km of a road"}
          .at(goal),
      request.budget.value(), assumed);
}

Summary run_plan_job(const PlanRequest& request, const JobRun& job) {
  job.no_effect(!request.candidates.empty(), "max_grade max_candidates trust_people",
                "with `candidates`");
  if (request.facility_price && request.goal == PlanningGoal::kNearRoad)
    throw UsageError(
        "a facility brings nobody near a road; leave out `facility_price`, or choose another "
        "`goal`");
  job.no_effect(!request.trips && !request.runs, "seed", "without an appraisal or `runs`");
  const RegionFiles files = region_files_of(request);
  PlanOptions options{.goal = static_cast<Goal>(request.goal),
                      .limit_minutes = request.limit_minutes,
                      .budget = request.budget.value(),
                      .facility_price = request.facility_price};
  std::optional<Prices> prices;  // Only if any is used.
  const auto use_prices = [&] {
    return prices ? *prices : prices.emplace(read_prices(request.prices.path(), Prices()));
  };
  options.appraisal = appraisal_of(request);
  if (request.candidates.empty() || !request.prices.empty() || options.appraisal)
    options.standard.prices = use_prices();
  if (options.appraisal) options.appraisal->upkeep_km = options.standard.prices.each[Item::kUpkeep];
  options.standard.slope = options.standard.slope.closed_at(request.max_grade_percent);
  PlanInputs inputs = read_plan_inputs(files);
  StudyInputs& study = inputs.study;
  const Frame& frame = study.terrain.frame;
  study.neighbourhood = neighbourhood_of(request.travel);
  options.new_road = inputs.new_road;
  const std::vector<Town> places = read_place_names(request.towns.path(), files, study.region);
  const Dataset& buildings =
      request.buildings.empty() && is_osm(files.roads) ? request.roads : request.buildings;
  if (!buildings.empty())
    study.buildings = read_buildings(buildings.path(), {frame.crs, frame.box()});
  Candidates candidates =
      request.candidates.empty()
          ? Candidates{make_candidates(study, options, request.max_candidates), {}}
          : read_candidates(request.candidates.path(), inputs, use_prices);
  if (!request.candidates.empty()) note_loose(request, study, candidates.projects);

  if (options.facility_price)
    std::ranges::move(facility_candidates(study, options, std::max(10, request.max_candidates / 5)),
                      std::back_inserter(candidates.projects));
  if (request.candidates.empty() && !request.trust_people) {
    const double people =
        mark_projects_for_empty_land(study, places, candidates.projects, options, job.team());
    if (const auto count = std::ranges::count_if(candidates.projects, &Project::serves_empty_land))
      note(
          "{} spreads {:.0f} people over land where the map shows no settlement, so {} candidates "
          "that would serve hardly anyone else are left out; `trust_people` keeps them",
          request.people.path(), people, count);
  }
  const Programme programme =
      make_programme(study, candidates.projects, options, request.candidates.empty(), job.team());
  const int runs = request.runs.value_or(options.appraisal ? 10 : 0);
  const std::vector<int> firmness =
      times_chosen(study, candidates.projects, programme, options, runs, request.seed, job.team());
  if (!job.writes_outputs()) return {};
  note_empty(request, programme);
  std::vector<Project> chosen;
  for (const Programme::Step& step : programme.steps)
    chosen.push_back(candidates.projects[step.project]);
  name_projects(chosen, places);

  std::vector<Project> doubted;
  for (const auto& [link, gain] : programme.to_check) doubted.push_back(candidates.projects[link]);
  name_projects(doubted, places);

  Layer projects = projects_layer(programme, chosen, candidates.tags);
  if (options.appraisal) add_worth(projects, *options.appraisal, programme, chosen);
  if (runs > 0)
    add_field(projects, "times_chosen", [&](std::size_t i) { return 1.0 * firmness[i]; });
  Summary summary = summarise(request, programme, projects);
  if (runs > 0) summary.add("runs", runs);
  summary.add(assumptions_of(job, files));
  std::vector<Layer> layers{projects, existing_roads_layer(study.region.roads, frame.box()),
                            facilities_layer(study.region.facilities, {}), places_layer(places)};
  if (options.facility_price) layers.push_back(new_facilities_layer(chosen));
  if (!doubted.empty())
    summary.add("to_check", rows_of(layers.emplace_back(to_check_layer(programme, doubted))));
  summary.add("candidates", candidates.projects.size())
      .add("new_road_kmh", options.new_road.forward.kmh);
  if (prices) summary.add("prices", price_rows(*prices));
  summary.add("roads", summary_of(inputs.tally)).add(summary_of(study.region.people.tally));
  write_layers(request.output, frame.crs, layers,
               with_speeds(summary, study.region.roads, inputs.ground_speeds));
  const std::string stem = std::filesystem::path(request.output).replace_extension();
  write_file(stem + "_projects.csv", csv_of(projects));
  write_file(stem + "_benefit.png",
             benefit_picture(request, programme, chosen,
                             prices && std::ranges::count(prices->assumed, true) > 0));
  return summary;
}
}  // namespace

JobParameters parameters_of(PlanRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("plan");
  all.add("terrain", &request.terrain, kRaster).required();
  all.add("facilities", &request.facilities).required();
  all.add("output", &request.output, kNewVector).or_temporary("plan.gpkg");
  all.add("people", &request.people).required();
  all.add("population_field", &request.population_field);
  all.add("roads", &request.roads).required();
  all.add("budget", &request.budget).range(0, 1e18).required();
  all.add("prices", &request.prices);
  all.add("candidates", &request.candidates, kVector);
  all.add_choice("goal", request.goal);
  all.add("limit", &request.limit_minutes).positive();
  all.add("towns", &request.towns);
  all.add("max_grade", &request.max_grade_percent).range(0.1, 1000);
  all.add("buildings", &request.buildings);
  all.add("trust_people", &request.trust_people);
  all.add("facility_price", &request.facility_price).positive();
  add_parameters(all, request.travel);
  all.add("trips", &request.trips).positive();
  all.add("minute_value", &request.minute_value).positive();
  all.add("years", &request.years).range(1, 200);
  all.add("discount_rate", &request.discount_rate_percent).range(0, 100);
  all.add("runs", &request.runs).range(0, 1000);
  all.add("seed", &request.seed);
  all.add("max_candidates", &request.max_candidates).range(1, 20000);
  return all;
}

Dataset plan_roads(const Context& context, const PlanRequest& request) {
  return run_job(context, request, run_plan_job);
}

}  // namespace wend
