#include "cost/travel.hpp"

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "cost/road.hpp"
#include "cost/slope_table.hpp"
#include "grid/checks.hpp"
#include "grid/filters.hpp"
#include "grid/rows.hpp"

namespace wend {

const std::vector<std::string>& travel_cost_names() {
  static const std::vector<std::string> names{"weighted-height", "slope",  "difficulty", "tobler",
                                              "langmuir",        "mizdal", "road",       "friction",
                                              "footpath",        "herzog", "llobera",    "wheeled"};
  return names;
}

Grid<float> difficulty(const Terrain& terrain, const Neighbourhood& neighbourhood) {
  return tabulate_rows(terrain.frame, [&](Cell first, std::span<float> means) {
    fill_focal_means(
        terrain.elevation, first, means, neighbourhood.offsets, [](Cell) { return 1.0F; },
        [](float own, float other) { return (other - own) * (other - own); });
  });
}

Path deepen_rivers(Terrain& terrain) {
  Path cells;
  if (!terrain.river.empty() && terrain.water_depth.empty())
    terrain.water_depth = terrain.frame.grid(0.0F);
  std::vector<Path> rows(terrain.river.height());
  parallel_rows(terrain.river.height(), [&](int y) {
    for (Cell c{0, y}; c.x < terrain.river.width(); ++c.x)
      if (terrain.river[c] > kStream && terrain.water_depth[c] == 0)
        terrain.water_depth[rows[y].emplace_back(c)] = kShoreDepthM;
  });
  for (const Path& row : rows) cells.insert(cells.end(), row.begin(), row.end());
  terrain.river = {};
  return cells;
}

float footpath_friction(const Terrain& terrain, Cell c) {
  constexpr double kDoublingSideSlope = 0.4;  // 22 degrees, from where a path must be dug.
  const double slope = terrain.open(c) ? norm(terrain.gradient(c)) / kDoublingSideSlope : 0;
  return static_cast<float>(1 + slope * slope * slope);
}

CostField travel_cost(Terrain terrain, const TravelOptions& options) {
  require_whole(terrain);
  const std::string& name = options.cost;
  if (name == "road") return road_cost(terrain, {}, {});
  CostField field;
  field.cell_size = terrain.frame.cell_size;
  if (name == "weighted-height") {
    field.model = WeightedHeightCost{static_cast<float>(options.height_weight)};
  } else if (name == "slope") {
    field.model = SlopeCost{};
  } else if (name == "difficulty") {
    field.model = DifficultyCost{};
    field.trait = difficulty(terrain, Neighbourhood::named(options.neighbours));
  } else if (name == "tobler") {
    field.model = ToblerCost{};
  } else if (name == "langmuir") {
    field.model = LangmuirCost{};
  } else if (name == "mizdal") {
    field.model = MizdalCost{static_cast<float>(options.beta)};
    field.trait = tabulate(terrain.frame,
                           [&](Cell c) { return static_cast<float>(tilt(terrain.gradient(c))); });
  } else if (name == "footpath") {
    field.model = kFootpathCost;
    terrain.friction = tabulate(terrain.frame, [&](Cell c) {
      return terrain.friction.get(c, 1) * footpath_friction(terrain, c);
    });
  } else if (name == "herzog" || name == "llobera") {
    field.model = table_of_function(name == "herzog" ? herzog_cost : llobera_cost);
  } else if (name == "wheeled") {
    field.model = table_of_function([&](double slope) {
      return 1 + std::pow(100 * slope / options.critical_slope_percent, 2);
    });
  } else if (name == "table") {
    field.model = table_of_rows(options.table);
  } else if (name == "friction") {
    field.model = FlatCost{};
    if (terrain.friction.empty()) {
      note("there is no friction band, so band 1 is the friction");
      terrain.friction = tabulate(terrain.frame, [&](Cell c) { return terrain.elevation[c]; });
    }
  } else {
    throw UsageError("'{}' is no cost; use one of {}", name, join(travel_cost_names()));
  }
  field.height = std::move(terrain.elevation);
  field.friction = std::move(terrain.friction);
  for (std::size_t i = 0; i < terrain.water_depth.size(); ++i)
    if (terrain.water_depth[i] > options.wading_depth_m &&
        (terrain.crossing.empty() || terrain.crossing[i] == 0))
      field.height[i] = kNoData;
  return field;
}

bool can_stand(const Terrain& terrain, const TravelOptions& options, Cell c) {
  return terrain.open(c) && std::isfinite(terrain.friction.get(c, 1)) &&
         (options.cost == "road" || terrain.water_depth.get(c, 0) <= options.wading_depth_m ||
          terrain.crossing.get(c, 0) > 0);
}

}  // namespace wend
