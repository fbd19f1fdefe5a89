// The part of links.hpp that finds places for bridges.
#include "access/gain.hpp"
#include "grid/filters.hpp"
#include "plan/links.hpp"

namespace wend {

namespace {
/// For each cell, roughly the people who would come to a bridge there: all those of its patch of
/// land if that reaches no facility, and else those within a walk.
Grid<float> people_behind(const TravelMap& map, const Search& today) {
  constexpr double kWalkM = 2000;
  const Frame& frame = map.frame();
  Grid<float> people = frame.grid(0.0F);
  map.region().people.for_each(frame, [&](Cell c, double count) {
    if (people.contains(c)) people[c] += static_cast<float>(count);
  });
  const double sigma = std::max(1.0, kWalkM / frame.cell_size);
  Grid<float> behind = blur(people, sigma);
  for (float& count : behind) count *= static_cast<float>(3 * sigma * sigma);
  for_each_patch(
      frame, [&](Cell c) { return today.cost(c) == kUnreached; },
      [&](const Path& patch) {
        float sum = 0;
        for (const Cell c : patch) sum += people[c];
        // Those near the bridge gain a little more, which tells the places along one river apart.
        for (const Cell c : patch)
          behind[c] = sum > 0 ? 0.8F * sum + 0.2F * std::min(sum, behind[c]) : 0;
      });
  return behind;
}
}  // namespace

std::vector<CandidateLink> find_bridges(const TravelMap& map, const Search& today,
                                        const Costing& costing, const PlanOptions& options) {
  constexpr double kLongestM = 800;
  constexpr double kApartM = 1500;
  constexpr double kLeastMinutes = 15;
  const Frame& frame = map.frame();
  const Terrain& terrain = costing.terrain();
  if (options.goal == Goal::kNearRoad || (terrain.water_depth.empty() && terrain.river.empty()))
    return {};
  const Grid<float> behind = people_behind(map, today);
  const auto is_water = [&](Cell c) { return terrain.open(c) && !map.surface().open(c); };
  const int most_cells = std::max(2, static_cast<int>(kLongestM / frame.cell_size));
  std::map<Cell, CandidateLink> best;
  behind.for_each_cell([&](Cell from) {
    if (!(behind[from] > 0) || std::isnan(today.cost(from))) return;
    for_each_offset(1, [&](Cell way) {
      Cell to = from + way;
      int cells = 1;
      for (; cells < most_cells && is_water(to); ++cells) to = to + way;
      if (cells == 1 || !terrain.open(to) || !today.reached(to)) return;
      const Line line = frame.line({from, to});
      const double saved = std::min(today.cost(from), kUnreachedMinutes) - today.cost(to);
      if (saved < kLeastMinutes ||
          (options.goal == Goal::kWithin && today.cost(to) > options.limit_minutes) ||
          std::abs(terrain.elevation[from] - terrain.elevation[to]) >
              0.95 * costing.max_slope() * length(line))
        return;
      const double benefit = behind[from] * (today.reached(from) ? saved / 2 : saved);
      const double price =
          costing.cost_on_the_ground(line) * options.standard.prices.each[Item::kRoad] / 1000;
      CandidateLink& own = best[{static_cast<int>(from.x * frame.cell_size / kApartM),
                                 static_cast<int>(from.y * frame.cell_size / kApartM)}];
      if (const double merit =
              benefit / std::max(price, 1e-9) * (price > options.budget ? 0.05 : 1);
          merit > own.merit)
        own = {
            .from = line[0], .to = line[1], .merit = merit, .benefit = benefit, .is_bridge = true};
    });
  });
  std::vector<CandidateLink> links;
  for (const auto& [block, link] : best) links.push_back(link);
  return links;
}

}  // namespace wend
