#include "cost/road.hpp"

#include "geometry/geos.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {
/// Height above the surroundings, in units of the relief there: about -1 in a valley, 1 on a ridge.
Grid<float> prominence(const Terrain& terrain, double width_m) {
  constexpr float kFlatM = 12.5;  // Less relief than this makes no valley.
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
/// A few imagined valley towns decide it where there are few real ones.
double valley_habit(const Terrain& terrain, std::span<const Town> towns, const Grid<float>& above) {
  double count = 5;
  double sum = 0.5 * count;
  for (const Town& town : towns)
    if (const Cell c = terrain.frame.cell_at(town.place); terrain.open(c)) {
      sum -= above[c];
      ++count;
    }
  return sum / count;
}

/// From 0 far from any town, through a half at their mean density, towards 1.
Grid<float> nearness(const Terrain& terrain, std::span<const Town> towns) {
  if (towns.empty()) return {};
  const Frame& frame = terrain.frame;
  Grid<float> density = frame.grid(0.0F);
  for (const Town& town : towns)
    if (const Cell c = frame.cell_at(town.place); terrain.open(c)) ++density[c];
  const auto ground =
      std::ranges::count_if(terrain.elevation, [](float h) { return !std::isnan(h); });
  const float mean = static_cast<float>(towns.size()) / static_cast<float>(ground);
  density = blur(std::move(density), town_spacing(towns, frame.cell_size) / frame.cell_size);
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
  constexpr double kFinestM = 30;  // Finer cells show no more of the slopes that matter to a road.
  const double cell_size = terrain.frame.cell_size;
  const double scale = std::pow(std::max(cell_size, kFinestM) / 100, options.coarsening);
  const double slope = options.grade_percent / 100 / scale;
  const Grid<float> above = prominence(terrain, options.valley_width_m * scale);
  const double valley = options.valley * scale * valley_habit(terrain, towns, above);
  const Grid<float> near = nearness(terrain, towns);
  Grid<float> friction = tabulate(terrain.frame, [&](Cell c) {
    const float depth = terrain.water_depth.get(c, 0);
    if (!terrain.open(c) || depth > kDeepestBridgedM) return kNoData;
    const double land =
        std::exp(options.hillside * std::log(1 + norm(terrain.gradient(c)) / slope) +
                 valley * above[c] - options.town_pull * near.get(c, 0));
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
