#include "tools/step_pricing.hpp"

#include "core/text.hpp"
#include "read/slope_costs.hpp"

namespace wend {

void add_parameters(JobParameters& all, StepPricing& step, Neighbours usual_neighbours) {
  all.add("cost_table", &step.cost_table);
  all.add_choice("neighbours", step.neighbours).usually(word_for(usual_neighbours));
  all.add("k", &step.k).range(0, 1e6).usually(TravelOptions().height_weight);
  all.add("beta", &step.beta).range(0, 1e6);
  all.add("critical_slope", &step.critical_slope_percent).range(1, 1000);
  all.add("wading_depth", &step.wading_depth_m);
}

std::string usual_cost(const StepPricing& step, TravelCost cost) {
  return step.cost_table.empty() ? word_for(cost) : "";
}

std::vector<TravelOptions> travel_options_of(const JobRun& job, std::span<const TravelCost> costs,
                                             const StepPricing& step) {
  std::vector<std::string> names;
  for (const TravelCost cost : costs) names.push_back(word_for(cost));
  const std::string when = names.empty() ? "with `cost_table`" : "with `cost` " + join(names);
  if (!step.cost_table.empty()) names.emplace_back("table");
  const auto lacks = [&](const char* name) { return std::ranges::count(names, name) == 0; };
  job.no_effect(lacks("weighted-height"), "k", when);
  job.no_effect(lacks("mizdal"), "beta", when);
  job.no_effect(lacks("wheeled"), "critical_slope", when);
  job.no_effect(names == std::vector<std::string>{"road"}, "wading_depth", when);
  std::vector<TravelOptions> all;
  for (const std::string& name : names)
    all.push_back({.cost = name,
                   .neighbours = word_for(step.neighbours),
                   .height_weight = step.k.value(),
                   .beta = step.beta,
                   .wading_depth_m = step.wading_depth_m,
                   .critical_slope_percent = step.critical_slope_percent,
                   .table = name == "table" ? read_slope_costs(step.cost_table.path()) : Line()});
  return all;
}

}  // namespace wend
