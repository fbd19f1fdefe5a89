#include "cost/road.hpp"

#include "cost/siting.hpp"
#include "grid/filters.hpp"

namespace wend {

CostField road_cost(const Terrain& terrain, std::span<const Town> towns,
                    const RoadCostOptions& options) {
  constexpr float kDeepestBridgedM = 60;
  constexpr double kFinestM = 30;  // Finer cells show no more of the slopes that matter to a road.
  constexpr double kSameLevelM = 30;
  const double cell_size = terrain.frame.cell_size;
  const double scale = std::pow(std::max(cell_size, kFinestM) / 100, options.coarsening);
  const double slope = options.grade_percent / 100 / scale;
  const Siting siting(terrain, towns, options.valley_width_m * scale);
  Grid<float> friction = tabulate(terrain.frame, [&](Cell c) {
    const float depth = terrain.water_depth.get(c, 0);
    if (!terrain.open(c) || depth > kDeepestBridgedM) return kNoData;
    const double off_level = siting.height_above_towns(c) / kSameLevelM;
    const double land =
        std::exp(options.hillside * std::log(1 + norm(terrain.gradient(c)) / slope) +
                 options.town_level * std::log(1 + off_level * off_level) / 2 -
                 options.town_ground * siting.favour(c) - options.town_pull * siting.nearness(c));
    const float river = terrain.river.get(c, 0);
    const double crossing =
        depth > river * kShoreDepthM ? options.water : river * options.river_m / cell_size;
    return static_cast<float>(
        (land * (1 + options.forest * terrain.vegetation.get(c, 0)) + crossing) *
        terrain.friction.get(c, 1));
  });
  return {
      RoadCost{static_cast<float>(slope)}, cell_size, terrain.elevation, {}, std::move(friction)};
}

}  // namespace wend
