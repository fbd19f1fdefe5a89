#include "tools/network_model.hpp"

#include "core/spelling.hpp"

namespace wend {

std::string name_in_request(const Parameter& parameter) {
  std::string name = parameter.name;
  std::ranges::replace(name, '-', '_');
  return name;
}

void add_parameters(JobParameters& all, NetworkModel& model) {
  all.add_choice("method", model.method);
  all.add_choice("minor", model.minor);
  all.add_choice("trails", model.trails);
  all.add("hamlets", &model.hamlets);
  all.add("unpruned", &model.unpruned);
  all.add_choice("neighbours", model.neighbours);
  all.add("seed", &model.seed);
  NetworkOptions fitted;
  std::vector<std::string> known;
  for (const Parameter& parameter : parameters_of(fitted)) {
    const std::string& name = known.emplace_back(name_in_request(parameter));
    all.add(name, &model.parameters[name])
        .range(parameter.least, parameter.most)
        .usually(*parameter.value);
  }
  for (const auto& [name, value] : model.parameters)
    if (std::ranges::count(known, name) == 0)
      throw UsageError("no method has a parameter '{}'{}", name, did_you_mean(name, known));
}

NetworkOptions network_options_of(const NetworkModel& model) {
  NetworkOptions options{.method = word_for(model.method),
                         .neighbours = word_for(model.neighbours),
                         .seed = model.seed};
  options.tree.minor = word_for(model.minor);
  options.demand.trails = model.trails == Trails::kAuto   ? TrailRule::kAuto
                          : model.trails == Trails::kOnly ? TrailRule::kOnly
                                                          : TrailRule::kNone;
  options.demand.hamlets = model.hamlets;
  options.tree.unpruned = model.unpruned;
  for (const Parameter& parameter : parameters_of(options))
    *parameter.value = model.parameters.at(name_in_request(parameter)).value_or(*parameter.value);
  return options;
}

void note_idle(const JobRun& job, NetworkOptions options) {
  for (const Parameter& parameter : parameters_of(options))
    if (const std::string why = why_idle(parameter, options); !why.empty())
      job.no_effect(true, name_in_request(parameter), why);
  job.no_effect(options.chosen_method() != Method::kTree || options.minor() != Minor::kRandomTree,
                "unpruned", "without `method` tree `minor` rrt");
  job.no_effect(
      options.chosen_method() != Method::kDemand && options.demand.trails == TrailRule::kAuto,
      "trails", "with `method` " + options.method);
  job.no_effect(options.chosen_method() >= Method::kStraightTree, "neighbours",
                "with `method` " + options.method);
  job.no_effect(
      options.chosen_method() >= Method::kStraightTree && options.minor() == Minor::kRandomTree,
      "minor", "with `method` " + options.method);
}

}  // namespace wend
