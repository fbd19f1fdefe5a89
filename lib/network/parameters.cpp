#include "network/parameters.hpp"

#include "core/text.hpp"

namespace wend {

std::vector<Parameter> parameters_of(NetworkOptions& options) {
  DemandOptions& demand = options.demand;
  RoadCostOptions& road = demand.cost;
  MartekOptions& martek = options.tree.cost;
  // clang-format off
  return {
      {"density", "demand", &demand.density, "X", "how readily a shortcut is built; 0 leaves few loops", 0, 1e6, 0.25, 4},
      {"grade", "demand", &road.grade_percent, "PERCENT", "the grade that doubles a road's cost, at 100 m cells", 0.1, 1000, 7, 20},
      {"hillside", "demand", &road.hillside, "W", "weight of the ground's steepness", 0, 5, 0, 0.7},
      {"valley-width", "demand", &road.valley_width_m, "M", "reach of the surroundings that make a valley, at 100 m cells", 1, 1e6},
      {"coarsening", "demand", &road.coarsening, "X", "grade and valley scale with this power of the cell size", 0, 1},
      {"town-pull", "demand", &road.town_pull, "W", "weight of the nearness of towns", 0, 5, 0, 1},
      {"town-ground", "demand", &road.town_ground, "W", "weight of being the kind of ground that towns are on", 0, 5, 0, 0.6},
      {"town-level", "demand", &road.town_level, "W", "weight of lying above or below the towns nearby", 0, 5, 0, 0.2},
{"settlement-pull", "demand", &road.settlement, "W", "weight of the houses along a road, if the terrain has settlement", 0, 5, 0, 0.6},
      {"ruling-grade", "demand", &road.ruling_grade_percent, "PERCENT", "steeper ground is climbed by hairpins, on cells up to 150 m; 0 for never", 0, 100},
      {"river-crossing", "demand", &road.river_m, "M", "a river crossing costs this much level road", 0, 1e6},
      {"water-cost", "demand", &road.water, "X", "extra cost of each metre over water", 0, 1e4},
      {"forest-cost", "demand", &road.forest, "X", "extra cost of each metre through dense vegetation", 0, 1e4},
      {"mass", "demand", &demand.gravity.mass, "X", "trips grow with this power of the two populations", 0, 3, 0.5, 1.3},
      {"decay", "demand", &demand.gravity.decay, "X", "trips fall with this power of the cost", 0, 6, 1.2, 3},
      {"bundling", "demand", &demand.bundling, "SHARE", "of its cost that a very busy link loses", 0, 0.95, 0, 0.7},
      {"suburbs", "demand", &demand.suburbs_m, "M", "radius of a town of 25,000; 0 keeps towns as points", 0, 1e4, 1100, 2800},
      {"gateways", "demand", &demand.gateways, "X", "pull of the world beyond the edge; 0 keeps roads between towns", 0, 100},
      {"major-share", "demand", &demand.major_share, "SHARE", "of the length that is major, busiest first", 0, 1},
      {"distance-weight", "tree", &martek.distance_weight, "W", "cost of a step of one cell", 1e-3, 1e6},
      {"slope-weight", "tree", &martek.slope_weight, "W", "weight of slope", 0, 1e6, 0.5, 10},
      {"max-slope", "tree", &martek.max_slope_m, "M", "a step that rises this much is closed; set from the terrain if not given", 0, 1e6},
      {"water-weight", "tree", &martek.water_weight, "W", "weight of water depth", 0, 1e6, 1, 30},
      {"max-water", "tree", &martek.max_water_m, "M", "water this deep is closed", 1e-6, 1e6},
      {"foliage-weight", "tree", &martek.foliage_weight, "W", "weight of vegetation", 0, 1e6},
      {"max-foliage", "tree", &martek.max_foliage, "X", "vegetation this dense is closed; 1 is the densest", 1e-6, 1e6},
      {"population-weight", "tree", &martek.population_weight, "W", "weight of the pull of people", 0, 1e6, 0, 3},
      {"max-population", "tree", &martek.max_population, "N", "people in a cell at which the pull is full", 0, 1e12, 1000, 6000},
      {"population-spread", "tree", &martek.population_spread, "CELLS", "how far a town's people spread", 0, 50, 0, 5},
      {"max-road-cost", "tree", &options.tree.max_road_cost, "COST", "of one road of --minor rrt", 1e-3, 1e12},
      {"roads-per-iteration", "tree", &options.tree.roads_per_iteration, "N", "random roads that --minor rrt adds at a time", 1, 1e4},
  };
  // clang-format on
}

std::string why_idle(const Parameter& parameter, const NetworkOptions& options) {
  // The gravity model gives every method's roads their flow.
  if (parameter.method != options.method && !is_one_of(parameter.name, "mass decay"))
    return "with --method " + options.method;
  if (is_one_of(parameter.name, "max-road-cost roads-per-iteration") && options.tree.minor != "rrt")
    return "without --minor rrt";
  if (is_one_of(parameter.name, "suburbs gateways major-share") && !options.existing.empty())
    return "with --existing";
  if (is_one_of(parameter.name, "major-share") && options.tree.minor == "none")
    return "with --minor none";
  return {};
}

}  // namespace wend
