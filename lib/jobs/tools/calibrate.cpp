#include "calibrate/calibrate.hpp"

#include "core/report.hpp"
#include "io/file.hpp"
#include "io/products.hpp"
#include "network/level_of_detail.hpp"
#include "read/scoring.hpp"
#include "read/terrain.hpp"
#include "read/towns.hpp"
#include "tools/network_model.hpp"
#include "tools/requests.hpp"

namespace wend {

namespace {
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
std::string config_of(const JobRun& job, NetworkOptions options, Trails trails, const Trial& best) {
  std::string ini = fmt::format(
      "# For wend network --config. F1 on the held-out blocks: {:.3f}\nmethod = {}\nminor = "
      "{}\nneighbours = {}\nunpruned = {}\nseed = {}\ntrails = {}\nhamlets = {}\n",
      best.outcome.held_out.f1(), options.method, options.tree.minor, options.neighbours,
      options.tree.unpruned, best.seed, word_for(trails), options.demand.hamlets);
  for (const Parameter& parameter : parameters_of(options)) {
    const auto fitted =
        std::ranges::find(best.setting, parameter.name, &Setting::value_type::first);
    if (fitted != best.setting.end())
      ini += fmt::format("{} = {}\n", parameter.name, fitted->second);
    else if (job.is_given(name_in_request(parameter)))
      ini += fmt::format("{} = {}\n", parameter.name, *parameter.value);
  }
  return ini;
}

Summary setting_row(const char* name, const Outcome& outcome) {
  return Summary()
      .add("setting", name)
      .add("fitting_f1", outcome.fitting.f1())
      .add("held_out_f1", outcome.held_out.f1())
      .add("f1", outcome.all.f1())
      .add("km", outcome.km);
}

Summary run_calibrate_job(const CalibrateRequest& request, const JobRun& job) {
  NetworkOptions options = network_options_of(request.model);
  std::vector<Trial> trials = sweep_trials(request.sweep, request.repeats, options.seed);
  note_idle(job, options);
  job.no_effect(request.sweep.empty(), "repeats", "without `sweep`");
  job.no_effect(!request.sweep.empty(), "generations population", "with `sweep`");
  job.no_effect(!request.sweep.empty() && options.tree.minor != "rrt", "repeats",
                "on the scores without `minor` rrt, since nothing else is random");
  for (const auto& swept : trials.front().setting)
    for (const Parameter& parameter : parameters_of(options))
      if (parameter.name == swept.first &&
          (parameter.method != options.method || !why_idle(parameter, options).empty()))
        note("sweeping `{}` has no effect {}", name_in_request(parameter),
             parameter.method != options.method ? "with `method` " + options.method
                                                : why_idle(parameter, options));
  const Terrain terrain = load_terrain(request.terrain.path(), network_footprint(options, true));
  const Frame& frame = terrain.frame;
  const TownList list = read_towns(people_source(request.towns, request.population_field), terrain);
  if (options.chosen_method() == Method::kDemand)
    options.demand.split = afford_split_cells(frame, list.towns, thread_count());
  const SpatialHoldOut hold_out(
      terrain, list.towns, options,
      read_reference(request.reference.path(), frame.crs, area_layer(terrain).polygons(),
                     {request.classes, request.class_field}),
      request.tolerance_m,
      request.block_m.value_or(std::sqrt(frame.cells()) * frame.cell_size / 6));
  if (request.sweep.empty()) {
    trials = hold_out.fit(request.generations, request.population, job.team());
  } else {
    trials.insert(trials.begin(), {{}, options.seed});
    hold_out.run(trials, job.team());
  }
  if (!job.writes_outputs()) return Summary();
  const Outcome defaults = trials.front().outcome;
  if (!request.sweep.empty()) trials.erase(trials.begin());
  const Trial best =
      std::ranges::max(trials, {}, [](const Trial& trial) { return trial.outcome.fitting.f1(); });
  if (!request.csv.empty()) write_file(request.csv, table_of(trials));
  if (!request.output.empty())
    write_file(request.output, has_extension(request.output, {".csv"})
                                   ? table_of(trials)
                                   : config_of(job, options, request.model.trails, best));
  if (best.outcome.held_out.f1() < defaults.held_out.f1())
    note(
        "the fit is worse than the defaults on the blocks that it did not see (F1 {:.3f} against "
        "{:.3f}); keep the defaults",
        best.outcome.held_out.f1(), defaults.held_out.f1());
  Summary values;
  for (const auto& [name, value] : best.setting) values.add(name, value);
  return Summary()
      .add("trials", trials.size())
      .add("scores",
           std::vector{setting_row("defaults", defaults), setting_row("fitted", best.outcome)})
      .add("carries_over", best.outcome.held_out.f1() > defaults.held_out.f1())
      .add("parameters", values)
      .add(summary_of(list.people));
}
}  // namespace

JobParameters parameters_of(CalibrateRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("calibrate");
  all.add("terrain", &request.terrain, kRaster).required();
  all.add("towns", &request.towns, kVector).required();
  all.add("population_field", &request.population_field);
  all.add("reference", &request.reference).required();
  all.add("output", &request.output, kNewFile);
  all.add("csv", &request.csv, kNewFile);
  all.add("tolerance", &request.tolerance_m).positive();
  all.add("classes", &request.classes);
  all.add("class_field", &request.class_field);
  all.add("block", &request.block_m).range(10, 1e8);
  all.add("generations", &request.generations).range(1, 1000);
  all.add("population", &request.population).range(2, 10000);
  all.add("sweep", &request.sweep);
  all.add("repeats", &request.repeats).range(1, 1000);
  add_parameters(all, request.model);
  return all;
}

Dataset calibrate_network(const Context& context, const CalibrateRequest& request) {
  return run_job(context, request, run_calibrate_job);
}

}  // namespace wend
