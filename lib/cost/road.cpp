#include "cost/road.hpp"

#include "core/knob.hpp"
#include "cost/siting.hpp"
#include "grid/filters.hpp"

namespace wend {

double ruling_grade(const RoadCostOptions& options, double cell_size) {
  constexpr double kCoarsestM = 150;  // A larger cell holds whole flights of hairpins.
  const bool zigzags = options.ruling_grade_percent > 0 && cell_size <= kCoarsestM;
  return std::min(zigzags ? options.ruling_grade_percent : kInfinity,
                  options.max_grade_percent > 0 ? options.max_grade_percent : kInfinity);
}

CostField road_cost(const Terrain& terrain, std::span<const Town> towns,
                    const RoadCostOptions& options) {
  constexpr float kDeepestBridgedM = 60;
  constexpr double kFinestM = 30;  // Finer cells show no more of the slopes that matter to a road.
  constexpr double kSameLevelM = 30;
  const double cell_size = terrain.frame.cell_size;
  const double scale = std::pow(std::max(cell_size, kFinestM) / 100, options.coarsening);
  const double slope = options.grade_percent / 100 / scale;
  const Siting siting(terrain, towns, options.valley_width_m * scale);
  const double kHamletPercent = knob("b0", 0.4);  // Built ground begins to count from about here.
  Grid<float> built = terrain.settlement.empty()
                          ? terrain.frame.grid(0.F)
                          : blur(terrain.settlement, knob("bblur", 90) / cell_size);
  if (knob("pseudo", 0) > 0) {
    Grid<float> more = terrain.frame.grid(0.F);
    for (const Town& t : towns)
      if (Cell c = terrain.frame.cell_at(t.place); more.contains(c))
        more[c] += knob("pseudo", 0) * 3000 * std::sqrt(t.population * 600) / cell_size / cell_size;
    more = blur(std::move(more), std::max(0.7, knob("psw", 200) / cell_size));
    for (size_t i = 0; i < more.size(); ++i) built[i] += more[i];
  }
  const double knob_r = knob("rnear", 0);
  const Grid<float> river_near =
      knob_r == 0
          ? Grid<float>()
          : blur(tabulate(terrain.frame,
                          [&](Cell c) { return terrain.water_depth.get(c, 0) > 0 ? 3.F : 0.F; }),
                 std::max(1.0, 250 / cell_size));
  Grid<float> lands = tabulate(terrain.frame, [&](Cell c) {
    if (!terrain.open(c)) return kNoData;
    const double off_level = siting.height_above_towns(c) / kSameLevelM;
    return float(options.hillside * std::log(1 + norm(terrain.gradient(c)) / slope) +
                 options.town_level * std::log(1 + off_level * off_level) / 2 -
                 options.town_ground * siting.favour(c));
  });
  Grid<float> soft = local_mean(lands, knob("lw", 1.5));
  const double lm = knob("lmix", 0);
  Grid<float> friction = tabulate(terrain.frame, [&](Cell c) {
    const float depth = terrain.water_depth.get(c, 0);
    if (!terrain.open(c) || depth > kDeepestBridgedM) return kNoData;
    const double off_level = siting.height_above_towns(c) / kSameLevelM;
    const double land =
        std::exp(options.hillside * std::log(1 + norm(terrain.gradient(c)) / slope) +
                 options.town_level * std::log(1 + off_level * off_level) / 2 -
                 options.settlement * std::log(1 + built.get(c, 0) / kHamletPercent) -
                 options.town_ground * siting.favour(c) - options.town_pull * siting.nearness(c) +
                 lm * (soft[c] - lands[c]) + knob_r * std::min(river_near.get(c, 0), 1.F));
    const float river = terrain.river.get(c, 0);
    const double crossing =
        depth > river * kShoreDepthM ? options.water : river * options.river_m / cell_size;
    return static_cast<float>(
        (land * (1 + options.forest * terrain.vegetation.get(c, 0)) + crossing) *
        terrain.friction.get(c, 1));
  });
  return {RoadCost{static_cast<float>(slope),
                   static_cast<float>(ruling_grade(options, cell_size) / 100)},
          cell_size,
          terrain.elevation,
          {},
          std::move(friction)};
}

}  // namespace wend
