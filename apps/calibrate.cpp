#include "calibrate/calibrate.hpp"

#include "common/cluster.hpp"
#include "common/shared_options.hpp"
#include "core/report.hpp"
#include "io/file.hpp"
#include "io/products.hpp"
#include "network/level_of_detail.hpp"
#include "read/scoring.hpp"
#include "read/terrain.hpp"
#include "read/towns.hpp"

namespace {
using namespace wend;

std::string table_of(const std::vector<Trial>& trials) {
  std::string csv;
  for (const auto& entry : trials.front().setting) csv += entry.first + ",";
  csv += "seed,km,precision,recall,f1,major_precision,major_recall,fitting_f1,held_out_f1\n";
  for (const auto& [setting, seed, o] : trials) {
    for (const auto& entry : setting) csv += fmt::format("{},", entry.second);
    csv += fmt::format("{},{:.1f},{:.4f},{:.4f},{:.4f},{:.4f},{:.4f},{:.4f},{:.4f}\n", seed, o.km,
                       o.all.precision, o.all.recall, o.all.f1(), o.major.precision, o.major.recall,
                       o.fitting.f1(), o.held_out.f1());
  }
  return csv;
}

/// The fitted values, and those that the user set.
std::string config_of(const Tool& tool, NetworkOptions options, const Trial& best) {
  std::string ini = fmt::format(
      "# For wend network --config. F1 on the held-out blocks: {:.3f}\nmethod = {}\nminor = "
      "{}\nneighbours = {}\nunpruned = {}\nseed = {}\n",
      best.outcome.held_out.f1(), options.method, options.tree.minor, options.neighbours,
      options.tree.unpruned, best.seed);
  for (const Parameter& parameter : parameters_of(options)) {
    const auto fitted =
        std::ranges::find(best.setting, parameter.name, &Setting::value_type::first);
    if (fitted != best.setting.end())
      ini += fmt::format("{} = {}\n", parameter.name, fitted->second);
    else if (tool.given(parameter.name))
      ini += fmt::format("{} = {}\n", parameter.name, *parameter.value);
  }
  return ini;
}

Summary row(const char* name, const Outcome& outcome) {
  return Summary()
      .add("setting", name)
      .add("fitting_f1", outcome.fitting.f1())
      .add("held_out_f1", outcome.held_out.f1())
      .add("f1", outcome.all.f1())
      .add("km", outcome.km);
}
}  // namespace

int main(int argc, char** argv) {
  std::string terrain_path;
  std::string towns_path;
  std::string reference_path;
  std::string output;
  std::string csv;
  std::vector<std::string> sweep;
  double tolerance_m = 1000;
  std::optional<double> block_m;
  int generations = 6;
  int population = 16;
  int repeats = 1;
  RoadFilter filter;
  NetworkOptions options;
  Tool tool(
      {"calibrate", "Fits the network's parameters to an area's real roads, or sweeps them",
       "wend calibrate terrain.tif towns.gpkg andorra.osm.pbf --tolerance 250 -o region.ini"});
  tool.terrain(terrain_path);
  tool.text(Kind::kVector, "towns", towns_path, "TOWNS", "the output of wend towns").argument();
  tool.population_field(towns_path);
  tool.text(Kind::kFile, "reference", reference_path, "REFERENCE",
            "real roads: an OSM file or any line layer")
      .argument();
  tool.text(Kind::kNewFile, "output", output, "region.ini",
            "the best setting, for wend network --config");
  tool.text(Kind::kNewFile, "csv", csv, "FILE.csv", "every setting tried, with its scores");
  tool.number("tolerance", tolerance_m, "M", "roads this near each other match").positive();
  add_road_filter_options(tool, filter);
  tool.group("Fitting and sweeping");
  tool.number("block", block_m, "M", "side of the blocks; a sixth of the area's if not given")
      .range(10, 1e8);
  tool.number("generations", generations, "N", "rounds of the fit").range(1, 1000);
  tool.number("population", population, "N", "settings tried in each round").range(2, 10000);
  tool.text(Kind::kText, "sweep", sweep, "NAME=A,B,C",
            "instead of fitting, try every combination of these values");
  tool.number("repeats", repeats, "N", "seeds for each combination").range(1, 1000);
  tool.group("Choosing roads");
  add_network_options(tool, options);
  tool.summary_is_result();
  Cluster cluster(tool);
  return cluster.leave(tool.run(argc, argv, [&] {
    if (output.empty() && csv.empty()) throw UsageError("give -o, --csv or both");
    std::vector<Trial> trials = sweep_trials(sweep, repeats, options.seed);
    note_idle_network_options(tool, options);
    tool.no_effect(sweep.empty(), "repeats", "without --sweep");
    tool.no_effect(!sweep.empty(), "generations population", "with --sweep");
    tool.no_effect(!sweep.empty() && options.tree.minor != "rrt", "repeats",
                   "on the scores without --minor rrt, since nothing else is random");
    for (const auto& swept : trials.front().setting)
      for (const Parameter& parameter : parameters_of(options))
        if (parameter.name == swept.first &&
            (parameter.method != options.method || !why_idle(parameter, options).empty()))
          note("sweeping --{} has no effect {}", swept.first,
               parameter.method != options.method ? "with --method " + options.method
                                                  : why_idle(parameter, options));
    const Terrain terrain = load_terrain(terrain_path, network_footprint(options, true));
    const Frame& frame = terrain.frame;
    const TownList list = read_towns(towns_path, terrain);
    if (options.chosen_method() == Method::kDemand)
      options.demand.split = plan_split(frame, list.towns, thread_count());
    const SpatialHoldOut hold_out(
        terrain, list.towns, options,
        read_reference(reference_path, frame.crs, area_layer(terrain).polygons(), filter),
        tolerance_m, block_m.value_or(std::sqrt(frame.cells()) * frame.cell_size / 6));
    if (sweep.empty()) {
      trials = hold_out.fit(generations, population, cluster.team());
    } else {
      trials.insert(trials.begin(), {{}, options.seed});
      hold_out.run(trials, cluster.team());
    }
    if (cluster.team().rank > 0) return Summary();
    const Outcome defaults = trials.front().outcome;
    if (!sweep.empty()) trials.erase(trials.begin());
    const Trial best =
        std::ranges::max(trials, {}, [](const Trial& trial) { return trial.outcome.fitting.f1(); });
    if (!csv.empty()) write_file(csv, table_of(trials));
    if (!output.empty())
      write_file(output, has_extension(output, {".csv"}) ? table_of(trials)
                                                         : config_of(tool, options, best));
    if (best.outcome.held_out.f1() < defaults.held_out.f1())
      note(
          "the fit is worse than the defaults on the blocks that it did not see (F1 {:.3f} against "
          "{:.3f}); keep the defaults",
          best.outcome.held_out.f1(), defaults.held_out.f1());
    Summary values;
    for (const auto& [name, value] : best.setting) values.add(name, value);
    return Summary()
        .add("trials", trials.size())
        .add("scores", std::vector{row("defaults", defaults), row("fitted", best.outcome)})
        .add("carries_over", best.outcome.held_out.f1() > defaults.held_out.f1())
        .add("parameters", values)
        .add(list.people);
  }));
}
