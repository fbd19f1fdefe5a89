#include "tools/step_pricing.hpp"

namespace wend {

void add_parameters(JobParameters& all, StepPricing& step, TravelCost usual_cost,
                    Neighbours usual_neighbours) {
  all.add_choice("cost", step.cost).usually(word_for(usual_cost));
  all.add_choice("neighbours", step.neighbours).usually(word_for(usual_neighbours));
  all.add("k", &step.k).range(0, 1e6).usually(TravelOptions().height_weight);
  all.add("beta", &step.beta).range(0, 1e6);
  all.add("wading_depth", &step.wading_depth_m);
}

TravelOptions travel_options_of(const StepPricing& step) {
  return {.cost = word_for(step.cost),
          .neighbours = word_for(step.neighbours),
          .height_weight = step.k.value(),
          .beta = step.beta,
          .wading_depth_m = step.wading_depth_m};
}

void note_idle(const JobRun& job, const TravelOptions& options) {
  const std::string when = "with `cost` " + options.cost;
  job.no_effect(options.cost != "weighted-height", "k", when);
  job.no_effect(options.cost != "mizdal", "beta", when);
  job.no_effect(options.cost == "road", "wading_depth", when);
}

}  // namespace wend
