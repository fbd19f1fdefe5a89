#include "plan/estimate.hpp"

namespace wend {

Quantities estimate_road(const Terrain& terrain, const Line& line) {
  constexpr double kWidthM = 7;
  constexpr double kClearedM = 15;
  constexpr double kCutSlope = 1;
  constexpr double kFillSlope = 1.5;
  constexpr double kWalledSlope = 0.5;  // On steeper ground, walls keep the works at this size.
  constexpr double kWadedM = 0.5;
  const Frame& frame = terrain.frame;
  Quantities sum;
  const Line steps = resample(line, frame.cell_size / 8);
  const double metres = length(line) / static_cast<double>(steps.size() - 1);
  double river = 0;  // The largest since the last dry cell.
  bool bridged = false;
  const auto leave_water = [&] {
    sum[Item::kBridge] += river > kStream && !bridged ? kNarrowBridgeM : 0;
    sum[Item::kCulvert] += river > 0 && river <= kStream && !bridged ? 1 : 0;
    river = 0;
    bridged = false;
  };
  for (std::size_t i = 1; i < steps.size(); ++i) {
    const Cell c = frame.cell_at(between(steps[i - 1], steps[i], 0.5));
    const Cell from = frame.cell_at(steps[i - 1]);
    const Cell to = frame.cell_at(steps[i]);
    // A river may pass between two cells at their corner.
    const double here = std::max(
        {terrain.river.get(c, 0), terrain.river.get(to, 0),
         std::min(terrain.river.get({from.x, to.y}, 0), terrain.river.get({to.x, from.y}, 0))});
    if (terrain.elevation.contains(c) &&
        (!terrain.open(c) || (is_wide_water(terrain, c) && terrain.water_depth[c] > kWadedM))) {
      sum[Item::kBridge] += metres;
      bridged = true;
      continue;
    }
    if (here == 0) leave_water();
    river = std::max(river, here);
    if (!terrain.open(c) || steps[i] == steps[i - 1]) continue;
    const Point way = steps[i] - steps[i - 1];
    const double across =
        std::min(kWalledSlope, std::abs(cross(way, terrain.gradient(c))) / norm(way));
    const auto wedge_m2 = [&](double side_slope) {
      return kWidthM * kWidthM / 8 * across / (1 - across * side_slope);
    };
    sum[Item::kCut] += metres * wedge_m2(kCutSlope);
    sum[Item::kFill] += metres * wedge_m2(kFillSlope);
    sum[Item::kClearing] += metres * kClearedM * terrain.vegetation.get(c, 0) / 1e4;
  }
  leave_water();
  sum[Item::kRoad] = length(line) / 1000;
  return sum;
}

void estimate(Project& project, const Terrain& terrain, const Prices& prices) {
  Quantities& sum = project.quantities = {};
  const double length_m = length(project.lines);
  if (project.work == Work::kUpgrade) {
    sum[Item::kUpgrade] = length_m / 1000;
  } else if (project.rules.spans()) {
    sum[Item::kRoad] = length_m / 1000;
    sum[project.rules.structure == Structure::kTunnel ? Item::kTunnel : Item::kBridge] =
        project.rules.ferry ? 0 : length_m;
  } else {
    for (const Line& line : project.lines) {
      const Quantities own = estimate_road(terrain, line);
      for (std::size_t i = 0; i < kItems.size(); ++i) sum.amounts.at(i) += own.amounts.at(i);
    }
  }
  project.price = prices.of(sum);
  const Prices usual;
  if (2 * sum[Item::kBridge] * usual.each[Item::kBridge] > usual.of(sum))
    project.work = Work::kBridge;
}

}  // namespace wend
