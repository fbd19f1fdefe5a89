#include <filesystem>

#include "common/cluster.hpp"
#include "common/prices_summary.hpp"
#include "common/travel_options.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "io/access_products.hpp"
#include "io/access_tables.hpp"
#include "io/plan_layers.hpp"
#include "io/products.hpp"
#include "map/chart.hpp"
#include "plan/names.hpp"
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
  PlanOptions brief;
};

void note_loose(const Request& request, const StudyInputs& setting,
                std::span<const Project> projects) {
  std::vector<std::string> names;
  for (const int i : loose_projects(setting, projects)) names.push_back(projects[i].name);
  if (!names.empty())
    note(
        "{}: these touch no road, nor a candidate that does, so people reach them only on foot: {}",
        request.candidates, first_few(names));
}

void note_empty(const Request& request, const Programme& programme) {
  if (!programme.steps.empty()) return;
  if (programme.cheapest_useful)
    note("the budget of {} buys nothing of use: the cheapest project that helps costs {}",
         in_words(request.brief.budget, 9), in_words(*programme.cheapest_useful, 4));
  else if (!(programme.people > 0))
    note("there is nobody to help: {} has no people on this terrain", request.files.people);
  else if (request.brief.goal == Goal::kWithin && programme.people_within >= programme.people)
    note("there is nobody to help: everyone is within {:g} minutes already; lower --limit",
         request.brief.limit_minutes);
  else
    note("there is nobody to help: no candidate {}{}",
         std::array{"shortens anyone's trip", "brings anyone within the limit",
                    "brings anyone near a road"}
             .at(static_cast<int>(request.brief.goal)),
         request.candidates.empty() ? ", of those that the budget and --max-grade allow" : "");
}

Summary summarise(const Request& request, const Programme& programme, const Layer& projects) {
  Summary summary;
  summary.add("goal", request.goal)
      .add("budget", request.brief.budget)
      .add("limit_minutes", request.brief.limit_minutes);
  for (const std::string key : {"price", "km", "person_minutes_saved", "people_brought_within",
                                "people_brought_near_road"}) {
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
  const auto goal = static_cast<std::size_t>(request.brief.goal);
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
          fmt::format("People brought within {:g} minutes", request.brief.limit_minutes),
          "People brought within 2 km of a road"}
          .at(goal),
      request.brief.budget, assumed);
}

Summary run(Request& request, const Team& team) {
  PlanOptions& brief = request.brief;
  std::optional<Prices> prices;  // Only if any is used.
  const auto use_prices = [&] {
    return prices ? *prices : prices.emplace(read_prices(request.prices, Prices()));
  };
  if (request.candidates.empty() || !request.prices.empty()) brief.standard.prices = use_prices();
  brief.standard.slope = brief.standard.slope.closed_at(request.max_grade_percent);
  PlanInputs inputs = read_plan_inputs(request.files);
  StudyInputs& setting = inputs.setting;
  const Frame& frame = setting.terrain.frame;
  setting.neighbourhood = request.neighbourhood();
  brief.new_road = inputs.new_road;
  const std::vector<Town> places = read_place_names(request.towns, request.files, setting.region);
  const Candidates candidates =
      request.candidates.empty()
          ? Candidates{make_candidates(setting, brief, request.most_candidates), {}}
          : read_candidates(request.candidates, inputs, use_prices);
  if (!request.candidates.empty()) note_loose(request, setting, candidates.projects);

  const Programme programme = make_programme(setting, candidates.projects, brief, team);
  if (team.rank > 0) return {};
  note_empty(request, programme);
  std::vector<Project> chosen;
  for (const Programme::Step& step : programme.steps)
    chosen.push_back(candidates.projects[step.project]);
  name_projects(chosen, places);

  const Layer projects = projects_layer(programme, chosen, candidates.tags);
  Summary summary = summarise(request, programme, projects);
  summary.add("candidates", candidates.projects.size())
      .add("new_road_kmh", brief.new_road.forward.kmh);
  if (prices) summary.add("prices", price_rows(*prices));
  summary.add("roads", summary_of(inputs.tally)).add(setting.region.people.tally);
  write_layers(request.output, frame.crs,
               {projects, existing_roads_layer(setting.region.roads, frame.box()),
                facilities_layer(setting.region.facilities, {}), places_layer(places)},
               with_speeds(summary, setting.region.roads, inputs.ground_speeds));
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
  tool.number("limit", request.brief.limit_minutes, "MINUTES",
              "the time within which people are counted")
      .positive();
  tool.text(Kind::kFile, "towns", request.towns, "FILE", "places after which projects are named");
  tool.number("max-grade", request.max_grade_percent, "PERCENT", "no new road is steeper")
      .range(0.1, 1000);
  request.bind(tool);
  tool.group("Speed against thoroughness");
  tool.number("max-candidates", request.most_candidates, "N", "how many of its own it weighs")
      .range(1, 20000);
  tool.summary_is_result();

  Cluster cluster(tool);
  return cluster.leave(tool.run(argc, argv, [&] {
    tool.no_effect(!request.candidates.empty(), "max-grade max-candidates", "with --candidates");
    request.brief.budget = request.budget.value_or(0);
    request.brief.goal = request.goal == "minutes"  ? Goal::kMinutes
                         : request.goal == "within" ? Goal::kWithin
                                                    : Goal::kNearRoad;
    return run(request, cluster.team());
  }));
}
