#include "plan/dodge.hpp"

namespace wend {

Line dodge_buildings(const Costing& costing, const Line& line) {
  constexpr double kStepM = 25;
  constexpr double kLaneM = 5;
  constexpr int kAside = 14;  // Lanes to each side.
  constexpr int kMostShift = 3;
  constexpr int kLanes = 2 * kAside + 1;
  constexpr double kRoomM = 1.5;  // For the curves.
  const RoadSite& site = costing.site();
  const auto met = [&](Point a, Point b) {
    return site.buildings_met(a, b, costing.verge_m() + kRoomM, true).size();
  };
  if (site.buildings().empty() || std::ranges::adjacent_find(line, met) == line.end()) return line;
  const Line steps = resample(line, kStepM);
  const auto place = [&](std::size_t i, int lane) {
    const Point way = steps[std::min(i + 2, steps.size() - 1)] - steps[i < 2 ? 0 : i - 2];
    return steps[i] + left_of(way) * ((lane - kAside) * kLaneM / std::max(norm(way), 1e-9));
  };
  // The cheapest way to each lane of each step, and the lane that it comes from.
  std::vector<std::vector<std::pair<double, int>>> best(steps.size(), {kLanes, {kInfinity, 0}});
  best[0][kAside].first = 0;
  for (std::size_t i = 1; i < steps.size(); ++i)
    for (int lane = 0; lane < kLanes; ++lane) {
      const Point to = place(i, lane);
      if (!costing.terrain().open(costing.terrain().frame.cell_at(to)) && lane != kAside) continue;
      for (int from = std::max(0, lane - kMostShift);
           from <= std::min(kLanes - 1, lane + kMostShift); ++from) {
        const double so_far = best[i - 1][from].first + distance(place(i - 1, from), to) +
                              std::abs(lane - from) + 0.05 * std::abs(lane - kAside);
        if (so_far < best[i][lane].first)
          best[i][lane] = std::min(
              best[i][lane],
              {so_far + costing.building_cost() * static_cast<double>(met(place(i - 1, from), to)),
               from});
      }
    }
  Line moved(steps.size());
  int lane = kAside;
  for (std::size_t i = steps.size(); i-- > 0; lane = best[i][lane].second)
    moved[i] = place(i, lane);
  std::tie(moved.front(), moved.back()) = std::pair(line.front(), line.back());
  return drop_straight_vertices(moved, 0.01);
}

}  // namespace wend
