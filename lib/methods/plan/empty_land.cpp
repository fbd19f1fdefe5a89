#include "plan/empty_land.hpp"

#include "grid/filters.hpp"
#include "plan/model.hpp"

namespace wend {
namespace {

struct Housed {
  Grid<float> spread;
  double left_out = 0;
};

/// In cells.
Grid<float> distance_to_settlement(const StudyInputs& study, std::span<const Town> places) {
  const Frame& frame = study.terrain.frame;
  auto settled = frame.grid<std::uint8_t>(0);
  const auto mark = [&](Point p) {
    if (const Cell c = frame.cell_at(p); settled.contains(c)) settled[c] = 1;
  };
  for (const Polygon& building : study.buildings) mark(building.front().front());
  for (const Town& place : places) mark(place.place);
  const RoadGraph& roads = study.region.roads;
  for (const RoadGraph::Section& section : roads.sections)
    if (roads.rules[section.rules].street) std::ranges::for_each(section.line, mark);
  return distance_to(frame, [&](Cell c) { return settled[c] != 0; });
}

/// A town's people spill over the rocks off its shore.
void clear_bare_islets(const Ground& ground, const Grid<float>& away, Housed& housed) {
  constexpr double kMostM2 = 100'000;
  const double cell_m2 = ground.frame.cell_size * ground.frame.cell_size;
  for_each_patch(
      ground.frame, [&](Cell c) { return ground.open(c); },
      [&](const Path& islet) {
        if (cell_m2 * static_cast<double>(islet.size()) > kMostM2 ||
            std::ranges::any_of(islet, [&](Cell c) { return away[c] == 0; }))
          return;
        for (const Cell c : islet) housed.left_out += std::exchange(housed.spread[c], 0.0F);
      });
}

/// A cell far from settlement keeps its people if it stands out, as an unmapped village would.
Housed without_background(const StudyInputs& study, std::span<const Town> places) {
  constexpr double kFromSettlementM = 500;
  constexpr float kStandsOut = 3;  // Times the median of such cells.
  const Grid<float> away = distance_to_settlement(study, places);
  const auto is_far = [&](Cell c) {
    return (away[c] - 1) * study.terrain.frame.cell_size > kFromSettlementM;
  };
  Housed housed{study.region.people.spread};
  clear_bare_islets(study.region.ground, away, housed);
  std::vector<float> far;
  housed.spread.for_each_cell([&](Cell c) {
    if (study.region.ground.open(c) && is_far(c)) far.push_back(housed.spread[c]);
  });
  if (far.empty()) return housed;
  const auto median = far.begin() + std::ssize(far) / 2;
  std::nth_element(far.begin(), median, far.end());
  housed.spread.for_each_cell([&](Cell c) {
    if (is_far(c) && housed.spread[c] < kStandsOut * *median)
      housed.left_out += std::exchange(housed.spread[c], 0.0F);
  });
  return housed;
}

std::vector<Benefit> gains_alone(const StudyInputs& study, std::span<const Project> projects,
                                 const PlanOptions& options, const Team& team) {
  std::vector<Scenario> trials(projects.size());
  for (int i = 0; i < std::ssize(projects); ++i) trials[i].more = {i};
  std::vector<Benefit> gains;
  with_objective(study, projects, options,
                 [&](const Objective& objective) { gains = try_all(objective, trials, team); });
  return gains;
}

}  // namespace

double mark_projects_for_empty_land(StudyInputs& study, std::span<const Town> places,
                                    std::span<Project> projects, const PlanOptions& options,
                                    const Team& team) {
  constexpr double kMostPeopleABuilding = 20;  // A map with about a quarter of the houses.
  constexpr double kLeastHoused = 0.2;  // Of a gain. A road between towns serves their fields too.
  Grid<float>& spread = study.region.people.spread;
  if (spread.empty() || projects.empty() ||
      study.region.people.tally.placed >
          kMostPeopleABuilding * static_cast<double>(study.buildings.size()))
    return 0;
  Housed housed = without_background(study, places);
  if (housed.left_out == 0) return 0;
  const std::vector<Benefit> for_all = gains_alone(study, projects, options, team);
  std::swap(spread, housed.spread);
  const std::vector<Benefit> for_the_housed = gains_alone(study, projects, options, team);
  std::swap(spread, housed.spread);
  for (std::size_t i = 0; i < projects.size(); ++i)
    projects[i].serves_empty_land = for_the_housed[i].gain < kLeastHoused * for_all[i].gain;
  return housed.left_out;
}

}  // namespace wend
