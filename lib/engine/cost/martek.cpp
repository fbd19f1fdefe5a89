#include "cost/martek.hpp"

#include "grid/checks.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {
/// The rise that all but the steepest fiftieth of steps stay under, but at least a 10% grade.
double usual_steep_rise(const Terrain& terrain) {
  std::vector<float> rises;
  const std::size_t stride = 1 + terrain.elevation.size() / 100'000;
  for (std::size_t i = 0; i < terrain.elevation.size(); i += stride) {
    const Cell c = terrain.elevation.cell(i);
    const float rise = terrain.elevation.get(c + Cell{1, 0}, kNoData) - terrain.elevation[c];
    if (!std::isnan(rise)) rises.push_back(std::abs(rise));
  }
  std::sort(rises.begin(), rises.end());
  const double steep = rises.empty() ? 0 : 1.01 * rises[rises.size() * 49 / 50];
  return std::max(steep, 0.1 * terrain.frame.cell_size);
}

/// Equation 4.1: a town's population halves with each cell of distance.
Grid<float> spread_population(const Frame& frame, std::span<const Town> towns, double radius) {
  Grid<float> people = frame.grid(0.0F);
  for (const Town& town : towns)
    for_each_offset(static_cast<int>(radius), [&](Cell offset) {
      const Cell c = frame.cell_at(town.place) + offset;
      const double away = std::hypot(offset.x, offset.y);
      if (away <= radius && people.contains(c))
        people[c] += static_cast<float>(town.population * std::exp2(-away));
    });
  return people;
}
}  // namespace

CostField martek_cost(const Terrain& terrain, std::span<const Town> towns,
                      const MartekOptions& options) {
  require_whole(terrain);
  const double max_rise = options.max_slope_m > 0 ? options.max_slope_m : usual_steep_rise(terrain);
  CostField field{
      MartekCost{static_cast<float>(options.distance_weight / terrain.frame.cell_size),
                 static_cast<float>(options.slope_weight), static_cast<float>(max_rise)},
      terrain.frame.cell_size, terrain.elevation,
      spread_population(terrain.frame, towns, options.population_spread), terrain.friction};
  field.height.for_each_cell([&](Cell c) {
    constexpr float kRiverDepthM = 2;
    const double water =
        std::max(terrain.water_depth.get(c, 0), kRiverDepthM * terrain.river.get(c, 0)) /
        options.max_water_m;
    const double foliage = terrain.vegetation.get(c, 0) / options.max_foliage;
    const double people =
        options.max_population > 0 ? std::min(1.0, field.trait[c] / options.max_population) : 0;
    if (water >= 1 || foliage >= 1) field.height[c] = kNoData;
    field.trait[c] =
        static_cast<float>(options.water_weight * water + options.foliage_weight * foliage -
                           options.population_weight * people);
  });
  return field;
}

}  // namespace wend
