#include "plan/firmness.hpp"

#include "core/random.hpp"
#include "core/report.hpp"
#include "geometry/measure.hpp"
#include "geometry/segment_index.hpp"
#include "plan/model.hpp"
#include "plan/selection.hpp"

namespace wend {

namespace {
/// The chosen projects and the best of the others, as a list of their own.
std::vector<Project> shortlist(std::span<const Project> candidates, const Programme& programme) {
  constexpr std::size_t kRivals = 40;
  Selection kept;
  for (const Programme::Step& step : programme.steps) kept = with(kept, {step.project});
  const std::size_t most = kept.size() + kRivals;
  for (const int i : order_by(candidates.size(), [&](int k) {
         const double gain = std::max(0.0, programme.alone[k]);
         return -gain * std::sqrt(gain) / std::max(candidates[k].price, 1e-9);
       }))
    if (kept.size() < most && programme.weighed[i]) kept = with(kept, {i});
  return subset(candidates, joined(candidates, kept));
}

bool is_the_same(const Project& project, const Project& other) {
  constexpr double kNearM = 250;
  constexpr double kSamePlaceM = 1500;
  if (project.site || other.site)
    return project.site && other.site &&
           distance(project.site->point, other.site->point) <= kSamePlaceM;
  const SegmentIndex index(other.lines, kNearM);
  Line points;
  for (const Line& line : project.lines) extend(points, resample(line, kNearM / 5));
  return 4 * std::ranges::count_if(points,
                                   [&](Point p) { return index.nearest(p, kNearM).has_value(); }) >=
         3 * std::ssize(points);
}
}  // namespace

std::vector<int> times_chosen(const StudyInputs& study, std::span<const Project> candidates,
                              const Programme& programme, const PlanOptions& options, int runs,
                              std::uint64_t seed, const Team& team) {
  constexpr double kSpeeds = 1.25;  // A factor lies between this and its inverse.
  constexpr double kPrices = 1.3;
  std::vector<int> counts(programme.steps.size());
  Progress progress("other speeds and prices", runs);
  for (int run = 0; run < runs && !counts.empty(); ++run, progress.advance()) {
    const auto factor = [&](double most, const std::string& what) {
      return std::pow(most,
                      Random(seed, run, static_cast<std::int64_t>(hash_of(what))).uniform(-1, 1));
    };
    const auto vary = [&](RoadRules& rules) {
      for (Speed* speed : {&rules.forward, &rules.backward})
        speed->kmh *= factor(kSpeeds, "speed of " + rules.kind);
    };
    StudyInputs other = study;
    std::ranges::for_each(other.region.roads.rules, vary);
    std::vector<Project> projects = shortlist(candidates, programme);
    for (int number = 0; Project & project : projects) {
      vary(project.rules);
      project.price *=
          factor(kPrices, name_of(project.work)) * factor(kPrices, std::to_string(number++));
    }
    with_objective(other, projects, options, [&](const Objective& objective) {
      const std::vector<int> order = choose(projects, objective, options, team).order;
      for (std::size_t step = 0; step < counts.size(); ++step)
        counts[step] +=
            std::ranges::any_of(order,
                                [&](int i) {
                                  return is_the_same(candidates[programme.steps[step].project],
                                                     projects[i]);
                                })
                ? 1
                : 0;
    });
  }
  return counts;
}

}  // namespace wend
