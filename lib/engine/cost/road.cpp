#include "cost/road.hpp"

#include <array>

#include "core/fitted.hpp"
#include "core/quick_math.hpp"
#include "cost/siting.hpp"
#include "grid/checks.hpp"
#include "grid/filters.hpp"
#include "grid/rows.hpp"

namespace wend {

namespace {

/// The logarithm of what the lie of the land and the towns make of the cost of each open cell.
Grid<float> lie_of_the_land(const Terrain& terrain, std::span<const Town> towns,
                            const RoadCostOptions& options, double scale) {
  static const auto kSameLevelM = static_cast<float>(fitted("road.same-level-m", 30));
  const Siting siting(terrain, towns, options.valley_width_m * scale);
  return tabulate_open_rows(terrain, [&](Cell first, std::span<float> logs) {
    const auto per_doubling = static_cast<float>(100 * scale / options.grade_percent);
    const float per_level = 1 / kSameLevelM;
    const auto hillside = static_cast<float>(options.hillside);
    const auto town_level = static_cast<float>(options.town_level / 2);
    const auto town_ground = static_cast<float>(options.town_ground);
    const auto town_pull = static_cast<float>(options.town_pull);
    std::vector<float> slopes(logs.size());
    fill_slopes(terrain, first, slopes);
    const Siting::Row near = siting.row(first, slopes);
    for (std::size_t x = 0; x < logs.size(); ++x) {
      const float off_level = near.heights_above_towns[x] * per_level;
      logs[x] = hillside * quick_log(1 + slopes[x] * per_doubling) +
                town_level * quick_log(1 + off_level * off_level) - town_ground * near.favours[x] -
                town_pull * near.nearness[x];
    }
  });
}

/// By how much the value of each of some cells of a row exceeds the mean of some around it.
std::vector<float> contrasts(const Grid<float>& values, Cell first, int count) {
  constexpr std::array<Cell, 8> kAround{
      {{1, 1}, {1, -1}, {-1, 1}, {-1, -1}, {2, 0}, {-2, 0}, {0, 2}, {0, -2}}};
  std::vector<float> means(count);
  const float* own = &values[first];
  for (const Cell o : kAround)
    for_each_at_offset(values, first, count, o, [&](int x, float other) {
      const float excess = (own[x] - other) / kAround.size();
      means[x] += std::isnan(excess) ? 0 : excess;
    });
  return means;
}

/// What the water in a cell adds to each metre; kNoData if it cannot be bridged.
float crossing_cost(const Terrain& terrain, Cell c, const RoadCostOptions& options) {
  constexpr float kDeepestBridgedM = 60;
  if (terrain.water_depth.get(c, 0) > kDeepestBridgedM) return kNoData;
  if (wide_depth(terrain, c) > 0) return static_cast<float>(options.water);
  // A stream takes only a culvert, and a road along a valley shares its cells.
  return terrain.river.get(c, 0) > kStream
             ? static_cast<float>(options.river_m / terrain.frame.cell_size)
             : 0;
}

Grid<float> road_friction(const Terrain& terrain, const Grid<float>& land,
                          const RoadCostOptions& options) {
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
                       by_cell([&](Cell c) { return terrain.water_depth[c] > 0 ? 1.0F : 0.0F; }));
  return tabulate_open_rows(terrain, [&](Cell first, std::span<float> costs) {
    const std::size_t count = costs.size();
    // The row of a layer, if the terrain has it.
    const auto row_of = [&](const Grid<float>& layer) {
      return layer.empty() ? std::span<const float>() : std::span(&layer[first], count);
    };
    const std::vector<float> sharpness = contrasts(land, first, static_cast<int>(count));
    const std::vector<float> shore = wet.row(first, count);
    const auto logs = row_of(land);
    for (std::size_t x = 0; x < count; ++x)
      costs[x] =
          logs[x] + kSharpening * sharpness[x] - kWaterside * (3 * shore[x] < 1 ? 3 * shore[x] : 1);
    const auto pull = static_cast<float>(options.settlement);
    for (std::size_t x = 0; const float percent : row_of(built))
      costs[x++] -= pull * quick_log(1 + percent / kHamletPercent);
    for (float& cost : costs) cost = quick_exp(cost);
    const auto forest = static_cast<float>(options.forest);
    for (std::size_t x = 0; const float density : row_of(terrain.vegetation))
      costs[x++] *= 1 + forest * density;
    const auto rivers = row_of(terrain.river);
    const auto depths = row_of(terrain.water_depth);
    for (std::size_t x = 0; x < count; ++x)
      if ((!rivers.empty() && rivers[x] != 0) || (!depths.empty() && depths[x] != 0))
        costs[x] += crossing_cost(terrain, first + Cell{static_cast<int>(x), 0}, options);
    for (std::size_t x = 0; const float factor : row_of(terrain.friction)) costs[x++] *= factor;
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
