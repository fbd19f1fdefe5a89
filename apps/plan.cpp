#include <filesystem>

#include "common/cluster.hpp"
#include "common/prices_summary.hpp"
#include "common/travel_options.hpp"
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

namespace {

using namespace wend;

struct Request : RegionOptions {
  std::string output;
  std::string prices;
  std::string candidates;
  std::string towns;
  std::string goal = "minutes";
  std::optional<double> budget;
  int most_candidates = 500;
  double max_grade_percent = 12;
  std::string buildings;
  bool trusts_people = false;
  std::optional<double> trips;
  std::optional<double> minute_value;
  std::optional<double> years;
  std::optional<double> discount_percent;
  std::optional<double> runs;
  std::uint64_t seed = 1;
  PlanOptions options;
};

std::optional<Appraisal> appraisal_of(const Request& request) {
  std::vector<std::string> missing;
  for (const auto& [name, value] : {std::pair("--trips", request.trips),
                                    {"--minute-value", request.minute_value},
                                    {"--years", request.years},
                                    {"--discount-rate", request.discount_percent}})
    if (!value) missing.emplace_back(name);
  if (missing.size() == 4) return {};
  if (!missing.empty()) throw UsageError("an appraisal also needs {}", join(missing));
  const double years = request.years.value_or(0);
  const double percent = request.discount_percent.value_or(0);
  if (years != std::floor(years)) throw UsageError("--years must be a whole number");
  if (percent > 0 && percent < 0.5)
    note("--discount-rate is in percent, so {0:g} is {0:g}% and not {1:g}%", percent,
         100 * percent);
  return Appraisal{request.trips.value_or(0), request.minute_value.value_or(0),
                   static_cast<int>(years), percent / 100, 0};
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

void note_loose(const Request& request, const StudyInputs& study,
                std::span<const Project> projects) {
  std::vector<std::string> names;
  for (const int i : loose_projects(study, projects)) names.push_back(projects[i].name);
  if (!names.empty())
    note(
        "{}: these touch no road, nor a candidate that does, so people reach them only on foot: {}",
        request.candidates, first_few(names));
}

void note_empty(const Request& request, const Programme& programme) {
  if (!programme.steps.empty()) return;
  if (programme.cheapest_useful)
    note("the budget of {} buys nothing of use: the cheapest project that helps costs {}",
         in_words(request.options.budget, 9), in_words(*programme.cheapest_useful, 4));
  else if (request.options.appraisal && request.options.goal == Goal::kMinutes &&
           programme.people > 0)
    note("no candidate pays for itself at these trips and this value of time");
  else if (!(programme.people > 0))
    note("there is nobody to help: {} has no people on this terrain", request.files.people);
  else if (request.options.goal == Goal::kWithin && programme.people_within >= programme.people)
    note("there is nobody to help: everyone is within {:g} minutes already; lower --limit",
         request.options.limit_minutes);
  else
    note("there is nobody to help: no candidate {}{}",
         std::array{"shortens anyone's trip", "brings anyone within the limit",
                    "brings anyone near a road"}
             .at(static_cast<int>(request.options.goal)),
         request.candidates.empty() ? ", of those that the budget and --max-grade allow" : "");
}

Summary summarise(const Request& request, const Programme& programme, const Layer& projects) {
  Summary summary;
  summary.add("goal", request.goal)
      .add("budget", request.options.budget)
      .add("limit_minutes", request.options.limit_minutes);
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
      .add("projects", Summary::rows_of(projects));
}

std::string benefit_picture(const Request& request, const Programme& programme,
                            std::span<const Project> chosen, bool assumed) {
  const auto goal = static_cast<std::size_t>(request.options.goal);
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
          fmt::format("People brought within {:g} minutes", request.options.limit_minutes),
          "People brought within 2 km of a road"}
          .at(goal),
      request.options.budget, assumed);
}

Summary run(const Tool& tool, Request& request, const Team& team) {
  PlanOptions& options = request.options;
  std::optional<Prices> prices;  // Only if any is used.
  const auto use_prices = [&] {
    return prices ? *prices : prices.emplace(read_prices(request.prices, Prices()));
  };
  options.appraisal = appraisal_of(request);
  if (request.candidates.empty() || !request.prices.empty() || options.appraisal)
    options.standard.prices = use_prices();
  if (options.appraisal) options.appraisal->upkeep_km = options.standard.prices.each[Item::kUpkeep];
  options.standard.slope = options.standard.slope.closed_at(request.max_grade_percent);
  PlanInputs inputs = read_plan_inputs(request.files);
  StudyInputs& study = inputs.study;
  const Frame& frame = study.terrain.frame;
  study.neighbourhood = request.neighbourhood();
  options.new_road = inputs.new_road;
  const std::vector<Town> places = read_place_names(request.towns, request.files, study.region);
  if (request.buildings.empty() && is_osm(request.files.roads))
    request.buildings = request.files.roads;
  if (!request.buildings.empty())
    study.buildings = read_buildings(request.buildings, {frame.crs, frame.box()});
  Candidates candidates =
      request.candidates.empty()
          ? Candidates{make_candidates(study, options, request.most_candidates), {}}
          : read_candidates(request.candidates, inputs, use_prices);
  if (!request.candidates.empty()) note_loose(request, study, candidates.projects);

  if (options.facility_price)
    std::ranges::move(
        facility_candidates(study, options, std::max(10, request.most_candidates / 5)),
        std::back_inserter(candidates.projects));
  if (request.candidates.empty() && !request.trusts_people) {
    const double people =
        mark_projects_for_empty_land(study, places, candidates.projects, options, team);
    if (const auto count = std::ranges::count_if(candidates.projects, &Project::serves_empty_land))
      note(
          "{} spreads {:.0f} people over land where the map shows no settlement, so {} candidates "
          "that would serve hardly anyone else are left out; --trust-people keeps them",
          request.files.people, people, count);
  }
  const Programme programme =
      make_programme(study, candidates.projects, options, request.candidates.empty(), team);
  const auto runs = static_cast<int>(request.runs.value_or(options.appraisal ? 10 : 0));
  const std::vector<int> firmness =
      times_chosen(study, candidates.projects, programme, options, runs, request.seed, team);
  if (team.rank > 0) return {};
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
  request.add_assumptions(tool, summary);
  std::vector<Layer> layers{projects, existing_roads_layer(study.region.roads, frame.box()),
                            facilities_layer(study.region.facilities, {}), places_layer(places)};
  if (options.facility_price) layers.push_back(new_facilities_layer(chosen));
  if (!doubted.empty())
    summary.add("to_check",
                Summary::rows_of(layers.emplace_back(to_check_layer(programme, doubted))));
  summary.add("candidates", candidates.projects.size())
      .add("new_road_kmh", options.new_road.forward.kmh);
  if (prices) summary.add("prices", price_rows(*prices));
  summary.add("roads", summary_of(inputs.tally)).add(study.region.people.tally);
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

int main(int argc, char** argv) {
  Request request;
  RegionFiles& files = request.files;
  Tool tool({"plan", "Chooses which roads to build for a budget, and in what order",
             "wend plan terrain.tif clinics.csv --people worldpop.tif --roads roads.osm.pbf "
             "--budget 5000000 -o plan.gpkg"});
  tool.terrain(files.terrain);
  tool.text(Kind::kFile, "facilities", files.facilities, "FACILITIES", "a table or layer of places")
      .argument();
  tool.text(Kind::kNewVector, "output", request.output, "plan.gpkg",
            "the projects in order; a table and a plot go beside it")
      .required();
  tool.text(Kind::kFile, "people", files.people, "FILE",
            "a population raster, places or census polygons")
      .required();
  tool.population_field(files.people);
  tool.text(Kind::kFile, "roads", files.roads, "FILE", "an OSM file, a line layer or a network")
      .required();
  tool.number("budget", request.budget, "MONEY", "the most to spend, in the currency of the prices")
      .range(0, 1e18)
      .required();
  tool.text(Kind::kFile, "prices", request.prices, "FILE",
            "a table of item and price; assumed ones if not given");
  tool.text(Kind::kVector, "candidates", request.candidates, "FILE",
            "choose among these lines, with their name and price");
  tool.choice("goal", request.goal, {"minutes", "within", "near-road"},
              "fewest person-minutes, most people within --limit, or most within 2 km of a road");
  tool.number("limit", request.options.limit_minutes, "MINUTES",
              "the time within which people are counted")
      .positive();
  tool.text(Kind::kFile, "towns", request.towns, "FILE", "places after which projects are named");
  tool.number("max-grade", request.max_grade_percent, "PERCENT", "no new road is steeper")
      .range(0.1, 1000);
  tool.text(Kind::kFile, "buildings", request.buildings, "FILE",
            "footprints that new roads avoid; those of an OSM file of roads if not given");
  tool.flag("trust-people", request.trusts_people,
            "also build for people who are spread thinly over land without buildings");
  tool.number("facility-price", request.options.facility_price, "MONEY",
              "also weigh new facilities, at this price each")
      .positive();
  request.bind(tool);
  tool.group("Appraisal");
  tool.number("trips", request.trips, "N", "to the facility, for each person in a year").positive();
  tool.number("minute-value", request.minute_value, "MONEY", "of a minute of one person's time")
      .positive();
  tool.number("years", request.years, "N", "over which the benefits count").range(1, 200);
  tool.number("discount-rate", request.discount_percent, "PERCENT", "a year").range(0, 100);
  tool.number("runs", request.runs, "N",
              "choose again with other speeds and prices; 10 times with an appraisal if not given")
      .range(0, 1000);
  tool.seed(request.seed);
  tool.group("Speed against thoroughness");
  tool.number("max-candidates", request.most_candidates, "N", "how many of its own it weighs")
      .range(1, 20000);
  tool.summary_is_result();

  Cluster cluster(tool);
  return cluster.leave(tool.run(argc, argv, [&] {
    tool.no_effect(!request.candidates.empty(), "max-grade max-candidates trust-people",
                   "with --candidates");
    request.options.budget = request.budget.value_or(0);
    request.options.goal = request.goal == "minutes"  ? Goal::kMinutes
                           : request.goal == "within" ? Goal::kWithin
                                                      : Goal::kNearRoad;
    if (request.options.facility_price && request.options.goal == Goal::kNearRoad)
      throw UsageError(
          "a facility brings nobody near a road; leave out --facility-price, or choose another "
          "--goal");
    tool.no_effect(!request.trips && !request.runs, "seed", "without an appraisal or --runs");
    return run(tool, request, cluster.team());
  }));
}
