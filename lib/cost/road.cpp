#include "cost/road.hpp"

#include <cstdlib>

#include "geometry/geos.hpp"
#include "grid/filters.hpp"

namespace wend {

double X(const char* name, double fallback);
namespace {
/// Height above the surroundings, in units of the relief there: about -1 in a valley, 1 on a ridge.
Grid<float> prominence(const Terrain& terrain, double width_m) {
  const float kFlatM = X("flat", 15);
  const double sigma = width_m / terrain.frame.cell_size;
  Grid<float> above = local_mean(terrain.elevation, sigma);
  for (std::size_t i = 0; i < above.size(); ++i) above[i] = terrain.elevation[i] - above[i];
  const Grid<float> variance =
      local_mean(tabulate(terrain.frame, [&](Cell c) { return above[c] * above[c]; }), 2 * sigma);
  for (std::size_t i = 0; i < above.size(); ++i)
    above[i] = std::clamp(above[i] / std::sqrt(variance[i] + kFlatM * kFlatM), -2.0F, 2.0F);
  return above;
}

/// Roads keep to the ground that people settle: 1 where towns lie deep in valleys, -1 on ridges.
double valley_habit(const Terrain& terrain, std::span<const Town> towns, const Grid<float>& above) {
  const double kPriorTowns = 5;
  double sum = kPriorTowns * 0.5;
  double count = kPriorTowns;
  for (const Town& town : towns)
    if (const Cell c = terrain.frame.cell_at(town.place); terrain.open(c)) {
      sum -= above[c];
      ++count;
    }
  return sum / count + X("habit", 0);
}

/// From 0 far from any town, through a half at the mean density, towards 1.
Grid<float> nearness(const Terrain& terrain, std::span<const Town> towns, double reach_m) {
  Grid<float> density = terrain.frame.grid(0.0F);
  double total = 0;
  const double power = X("npow", 0.3);
  for (const Town& town : towns)
    if (const Cell c = terrain.frame.cell_at(town.place); terrain.open(c)) {
      density[c] += static_cast<float>(std::pow(town.population, power));
      total += std::pow(town.population, power);
    }
  if (total == 0) return {};
  const auto mean =
      static_cast<float>(X("nmean", 1) * total /
                         static_cast<double>(std::ranges::count_if(
                             terrain.elevation, [](float h) { return !std::isnan(h); })));
  density = blur(std::move(density), reach_m / terrain.frame.cell_size);
  for (float& value : density) value /= value + mean;
  return density;
}
}  // namespace

double town_spacing(std::span<const Town> towns, double least_m) {
  Line places;
  for (const Town& town : towns) places.push_back(town.place);
  std::vector<double> nearest(towns.size(), kInfinity);
  for (const auto& [a, b] : delaunay_edges(places))
    for (const int end : {a, b})
      nearest[end] = std::min(nearest[end], distance(places[a], places[b]));
  std::erase(nearest, kInfinity);
  std::sort(nearest.begin(), nearest.end());
  return nearest.empty() ? least_m : std::max(least_m, nearest[nearest.size() / 2]);
}

CostField road_cost(const Terrain& terrain, std::span<const Town> towns,
                    const RoadCostOptions& options) {
  constexpr float kDeepestBridgedM = 60;
  const double cell_size = terrain.frame.cell_size;
  const double slope =
      options.grade_percent / 100 * std::pow(std::max(cell_size, 30.0) / 100, -options.grade_fade);
  const Grid<float> above = prominence(terrain, options.valley_width_m);
  const double valley = options.valley * valley_habit(terrain, towns, above);
  const Grid<float> near =
      nearness(terrain, towns, options.town_reach * town_spacing(towns, cell_size));
  const double coast = X("coast", 0);
  Grid<float> shore = distance_to(terrain.frame, [&](Cell c) {
    return terrain.water_depth.get(c, 0) > 0 || terrain.river.get(c, 0) > 0;
  });
  const double shore_m = X("shorem", 1000);
  Grid<float> friction = tabulate(terrain.frame, [&](Cell c) {
    const float depth = terrain.water_depth.get(c, 0);
    if (!terrain.open(c) || depth > kDeepestBridgedM) return kNoData;
    const double land = std::pow(1 + norm(terrain.gradient(c)) / slope, options.hillside) *
                        std::exp(valley * above[c] - options.town_pull * near.get(c, 0) -
                                 coast * std::exp(-shore[c] * cell_size / shore_m));
    const double crossing =
        depth > 0 ? options.water : terrain.river.get(c, 0) * options.river_m / cell_size;
    return static_cast<float>(
        (land * (1 + options.forest * terrain.vegetation.get(c, 0)) + crossing) *
        terrain.friction.get(c, 1));
  });
  return {
      RoadCost{static_cast<float>(slope)}, cell_size, terrain.elevation, {}, std::move(friction)};
}

}  // namespace wend
