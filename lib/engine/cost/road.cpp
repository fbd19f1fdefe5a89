#include "cost/road.hpp"

#include <array>

#include "core/fitted.hpp"
#include "cost/siting.hpp"
#include "grid/checks.hpp"
#include "grid/filters.hpp"

namespace wend {

namespace {

/// The logarithm of what the lie of the land and the towns make of the cost of each open cell.
Grid<float> lie_of_the_land(const Terrain& terrain, std::span<const Town> towns,
                            const RoadCostOptions& options, double scale) {
  static const double kSameLevelM = fitted("road.same-level-m", 30);
  const double doubling = options.grade_percent / 100 / scale;
  const Siting siting(terrain, towns, options.valley_width_m * scale);
  const auto log_of = [](double value) { return std::log(static_cast<float>(value)); };
  return tabulate(terrain.frame, [&](Cell c) {
    if (!terrain.open(c)) return kNoData;
    const double slope = norm(terrain.gradient(c));
    const double off_level = siting.height_above_towns(c) / kSameLevelM;
    return static_cast<float>(options.hillside * log_of(1 + slope / doubling) +
                              options.town_level * log_of(1 + off_level * off_level) / 2 -
                              options.town_ground * siting.favour(c, slope) -
                              options.town_pull * siting.nearness(c));
  });
}

/// By how much a cell's value exceeds the mean of some around it.
float contrast(const Grid<float>& values, Cell c) {
  constexpr std::array<Cell, 8> kAround{
      {{1, 1}, {1, -1}, {-1, 1}, {-1, -1}, {2, 0}, {-2, 0}, {0, 2}, {0, -2}}};
  float sum = 0;
  for (const Cell o : kAround) {
    const float other = values.get(c + o, kNoData);
    sum += std::isnan(other) ? 0 : values[c] - other;
  }
  return sum / kAround.size();
}

Grid<float> road_friction(const Terrain& terrain, const Grid<float>& land,
                          const RoadCostOptions& options) {
  constexpr float kDeepestBridgedM = 60;
  static const auto kSharpening = static_cast<float>(
      fitted("road.sharpening",
             0.4));  // A narrow shelf or valley floor counts for more than its cells show.
  static const auto kHamletPercent = static_cast<float>(
      fitted("road.hamlet-percent", 0.08));  // Built ground begins to count from about here.
  static const double kRoadsideM = fitted("road.roadside-m", 58);
  static const double kWatersideM = fitted("road.waterside-m", 250);
  static const auto kWaterside =
      static_cast<float>(fitted("road.waterside", 0.15));  // Roads follow shores and banks.
  const Frame& frame = terrain.frame;
  const Grid<float> built = terrain.settlement.empty()
                                ? Grid<float>()
                                : blur(terrain.settlement, kRoadsideM / frame.cell_size);
  const Smooth wet =
      terrain.water_depth.empty()
          ? Smooth()
          : Smooth::of(frame, std::max(1.0, kWatersideM / frame.cell_size),
                       [&](Cell c) { return terrain.water_depth[c] > 0 ? 1.0F : 0.0F; });
  return tabulate(frame, [&](Cell c) {
    const float depth = terrain.water_depth.get(c, 0);
    if (std::isnan(land[c]) || depth > kDeepestBridgedM) return kNoData;
    float log_cost =
        land[c] + kSharpening * contrast(land, c) - kWaterside * std::min(3 * wet[c], 1.0F);
    if (!built.empty())
      log_cost -= static_cast<float>(options.settlement) * std::log(1 + built[c] / kHamletPercent);
    // A stream takes only a culvert, and a road along a valley shares its cells.
    const float river = terrain.river.get(c, 0) > kStream ? 1 : 0;
    const double crossing =
        wide_depth(terrain, c) > 0 ? options.water : river * options.river_m / frame.cell_size;
    return static_cast<float>(
        (std::exp(log_cost) * (1 + options.forest * terrain.vegetation.get(c, 0)) + crossing) *
        terrain.friction.get(c, 1));
  });
}

}  // namespace

double ruling_grade(const RoadCostOptions& options, double cell_size) {
  constexpr double kCoarsestM = 150;  // A larger cell holds whole flights of hairpins.
  const bool zigzags = options.ruling_grade_percent > 0 && cell_size <= kCoarsestM;
  return std::min(zigzags ? options.ruling_grade_percent : kInfinity,
                  options.max_grade_percent > 0 ? options.max_grade_percent : kInfinity);
}

CostField road_cost(const Terrain& terrain, std::span<const Town> towns,
                    const RoadCostOptions& options) {
  require_whole(terrain);
  constexpr double kFinestM = 30;  // Finer cells show no more of the slopes that matter to a road.
  const double cell_size = terrain.frame.cell_size;
  const double scale = std::pow(std::max(cell_size, kFinestM) / 100, options.coarsening);
  Grid<float> friction =
      road_friction(terrain, lie_of_the_land(terrain, towns, options, scale), options);
  return {RoadCost{static_cast<float>(options.grade_percent / 100 / scale),
                   static_cast<float>(ruling_grade(options, cell_size) / 100)},
          cell_size,
          terrain.elevation,
          {},
          std::move(friction)};
}

}  // namespace wend
