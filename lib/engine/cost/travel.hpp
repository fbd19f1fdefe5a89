#pragma once

#include <string>

#include "cost/models.hpp"
#include "grid/neighbourhood.hpp"
#include "grid/terrain.hpp"

namespace wend {

/// How someone moves across country.
struct TravelOptions {
  std::string cost = "weighted-height";  ///< One of `travel_cost_names()`.
  std::string neighbours = "16";         ///< See `Neighbourhood::named`.
  double height_weight = 10;             ///< Real's k.
  double beta = 30;                      ///< Mizdal's weight of slope.
  double wading_depth_m = 0.5;           ///< Deeper water is closed, except to the road cost.
  double critical_slope_percent = 12;    ///< The grade that doubles the cost `wheeled`.
  /// For the cost `table`, which is not among the names: grades in percent, and a metre's cost.
  Line table{};
};

const std::vector<std::string>& travel_cost_names();

/// Takes the terrain by value so that a caller who is done with it can hand over its memory.
CostField travel_cost(Terrain terrain, const TravelOptions& options);

/// The cost `footpath` doubles on a grade of 20%, and has a friction that rises with the side
/// slope.
constexpr RoadCost kFootpathCost{0.2F};
float footpath_friction(const Terrain& terrain, Cell c);

/// Gives the rivers that are only lines the depth of a shore, so that they bar the way as any
/// other. Returns their cells. Streams are waded.
Path deepen_rivers(Terrain& terrain);

/// Real's D: the mean squared height difference to the neighbours.
Grid<float> difficulty(const Terrain& terrain, const Neighbourhood& neighbourhood);

/// Mizdal's 1 - alpha: one minus the vertical part of the ground's unit normal.
inline double tilt(Point gradient) { return 1 - 1 / std::sqrt(1 + dot(gradient, gradient)); }

/// "s" for the costs that are times, "J/kg" for Herzog's energy, else nothing.
inline const char* unit_of(const TravelOptions& options) {
  return options.cost == "langmuir" || options.cost == "tobler" ? "s"
         : options.cost == "herzog"                             ? "J/kg"
                                                                : "";
}

/// Whether someone can stand in a cell.
bool can_stand(const Terrain& terrain, const TravelOptions& options, Cell c);

}  // namespace wend
