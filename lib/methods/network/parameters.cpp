#include "network/parameters.hpp"

#include "core/preconditions.hpp"
#include "core/text.hpp"

namespace wend {

std::vector<Parameter> parameters_of(NetworkOptions& options) {
  DemandOptions& demand = options.demand;
  RoadCostOptions& road = demand.cost;
  MartekOptions& martek = options.tree.cost;
  // clang-format off
  return {
      {.name = "density", .method = "demand", .value = &demand.density, .unit = "X",
       .help = "how readily a shortcut is built; 0 leaves few loops",
       .least = 0, .most = 1e6, .fit_low = 0.4, .fit_high = 4},
      {.name = "spending", .method = "demand", .value = &demand.spending, .unit = "DOLLARS",
       .help = "the most that a road may cost for each person whom it serves; a costlier link is a trail",
       .least = 1, .most = 1e9, .fit_low = 200, .fit_high = 20000},
      {.name = "grade", .method = "demand", .value = &road.grade_percent, .unit = "PERCENT",
       .help = "the grade that doubles a road's cost, at 100 m cells",
       .least = 0.1, .most = 1000, .fit_low = 7, .fit_high = 20},
      {.name = "hillside", .method = "demand", .value = &road.hillside, .unit = "W",
       .help = "weight of the ground's steepness",
       .least = 0, .most = 5, .fit_low = 0, .fit_high = 0.7},
      {.name = "valley-width", .method = "demand", .value = &road.valley_width_m, .unit = "M",
       .help = "reach of the surroundings that make a valley, at 100 m cells",
       .least = 1, .most = 1e6},
      {.name = "coarsening", .method = "demand", .value = &road.coarsening, .unit = "X",
       .help = "grade and valley scale with this power of the cell size",
       .least = 0, .most = 1},
      {.name = "town-pull", .method = "demand", .value = &road.town_pull, .unit = "W",
       .help = "weight of the nearness of towns",
       .least = 0, .most = 5, .fit_low = 0, .fit_high = 1},
      {.name = "town-ground", .method = "demand", .value = &road.town_ground, .unit = "W",
       .help = "weight of being the kind of ground that towns are on",
       .least = 0, .most = 5, .fit_low = 0, .fit_high = 0.6},
      {.name = "town-level", .method = "demand", .value = &road.town_level, .unit = "W",
       .help = "weight of lying above or below the towns nearby",
       .least = 0, .most = 5, .fit_low = 0, .fit_high = 0.2},
      {.name = "settlement-pull", .method = "demand", .value = &road.settlement, .unit = "W",
       .help = "weight of the houses along a road, if the terrain has settlement",
       .least = 0, .most = 5, .fit_low = 0, .fit_high = 0.6},
      {.name = "ruling-grade", .method = "demand", .value = &road.ruling_grade_percent, .unit = "PERCENT",
       .help = "steeper ground is climbed by hairpins, on cells up to 150 m; 0 for never",
       .least = 0, .most = 100},
      {.name = "river-crossing", .method = "demand", .value = &road.river_m, .unit = "M",
       .help = "a river crossing costs this much level road",
       .least = 0, .most = 1e6},
      {.name = "water-cost", .method = "demand", .value = &road.water, .unit = "X",
       .help = "extra cost of each metre over water",
       .least = 0, .most = 1e4},
      {.name = "forest-cost", .method = "demand", .value = &road.forest, .unit = "X",
       .help = "extra cost of each metre through dense vegetation",
       .least = 0, .most = 1e4},
      {.name = "mass", .method = "demand", .value = &demand.gravity.mass, .unit = "X",
       .help = "trips grow with this power of the two populations",
       .least = 0, .most = 3, .fit_low = 0.5, .fit_high = 1.3},
      {.name = "decay", .method = "demand", .value = &demand.gravity.decay, .unit = "X",
       .help = "trips fall with this power of the cost",
       .least = 0, .most = 6, .fit_low = 1.2, .fit_high = 3},
      {.name = "bundling", .method = "demand", .value = &demand.bundling, .unit = "SHARE",
       .help = "of its cost that a very busy link loses",
       .least = 0, .most = 0.95, .fit_low = 0, .fit_high = 0.7},
      {.name = "suburbs", .method = "demand", .value = &demand.suburbs_m, .unit = "M",
       .help = "radius of a town of 25,000; 0 keeps towns as points",
       .least = 0, .most = 1e4, .fit_low = 1100, .fit_high = 2800},
      {.name = "gateways", .method = "demand", .value = &demand.gateways, .unit = "X",
       .help = "pull of the world beyond the edge; 0 keeps roads between towns",
       .least = 0, .most = 100},
      {.name = "major-share", .method = "demand", .value = &demand.major_share, .unit = "SHARE",
       .help = "of the length that is major, by whole routes",
       .least = 0, .most = 1},
      {.name = "distance-weight", .method = "tree", .value = &martek.distance_weight, .unit = "W",
       .help = "cost of a step of one cell",
       .least = 1e-3, .most = 1e6},
      {.name = "slope-weight", .method = "tree", .value = &martek.slope_weight, .unit = "W",
       .help = "weight of slope",
       .least = 0, .most = 1e6, .fit_low = 0.5, .fit_high = 10},
      {.name = "max-slope", .method = "tree", .value = &martek.max_slope_m, .unit = "M",
       .help = "a step that rises this much is closed; set from the terrain if not given",
       .least = 0, .most = 1e6},
      {.name = "water-weight", .method = "tree", .value = &martek.water_weight, .unit = "W",
       .help = "weight of water depth",
       .least = 0, .most = 1e6, .fit_low = 1, .fit_high = 30},
      {.name = "max-water", .method = "tree", .value = &martek.max_water_m, .unit = "M",
       .help = "water this deep is closed",
       .least = 1e-6, .most = 1e6},
      {.name = "foliage-weight", .method = "tree", .value = &martek.foliage_weight, .unit = "W",
       .help = "weight of vegetation",
       .least = 0, .most = 1e6},
      {.name = "max-foliage", .method = "tree", .value = &martek.max_foliage, .unit = "X",
       .help = "vegetation this dense is closed; 1 is the densest",
       .least = 1e-6, .most = 1e6},
      {.name = "population-weight", .method = "tree", .value = &martek.population_weight, .unit = "W",
       .help = "weight of the pull of people",
       .least = 0, .most = 1e6, .fit_low = 0, .fit_high = 3},
      {.name = "max-population", .method = "tree", .value = &martek.max_population, .unit = "N",
       .help = "people in a cell at which the pull is full",
       .least = 0, .most = 1e12, .fit_low = 1000, .fit_high = 6000},
      {.name = "population-spread", .method = "tree", .value = &martek.population_spread, .unit = "CELLS",
       .help = "how far a town's people spread",
       .least = 0, .most = 50, .fit_low = 0, .fit_high = 5},
      {.name = "max-road-cost", .method = "tree", .value = &options.tree.max_road_cost, .unit = "COST",
       .help = "of one road of `minor` rrt",
       .least = 1e-3, .most = 1e12},
      {.name = "roads-per-iteration", .method = "tree", .value = &options.tree.roads_per_iteration, .unit = "N",
       .help = "random roads that `minor` rrt adds at a time",
       .least = 1, .most = 1e4},
  };
  // clang-format on
}

std::string why_idle(const Parameter& parameter, const NetworkOptions& options) {
  require(parameter.name != nullptr && parameter.method != nullptr, "the parameter has no name");
  // The gravity model gives every method's roads their flow.
  if (parameter.method != options.method && !is_one_of(parameter.name, "mass decay"))
    return "with `method` " + options.method;
  if (is_one_of(parameter.name, "max-road-cost roads-per-iteration") &&
      options.minor() != Minor::kRandomTree)
    return "without `minor` rrt";
  if (is_one_of(parameter.name, "spending") && options.demand.trails != TrailRule::kAuto)
    return "without `trails` auto";
  if (is_one_of(parameter.name, "major-share") && options.minor() == Minor::kNone)
    return "with `minor` none";
  return {};
}

}  // namespace wend
