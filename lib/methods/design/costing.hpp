#pragma once

#include "alignment/horizontal_line.hpp"
#include "alignment/pricing.hpp"
#include "design/site.hpp"
#include "earthworks/grading.hpp"

namespace wend {

/// What a step of road meets, whatever its height.
struct GroundSample {
  double height = 0;
  float cross_slope = 0;
  float rate = 0;  ///< Of a level metre on the ground, without its earthworks.
  float friction = 1;
  float depth_m = 0;    ///< Of wide water.
  Watercourse river{};  ///< That the step crosses.
  float lump = 0;       ///< The cost of that crossing, and of the buildings that the step comes to.
  float benched = 0;    ///< 1 on an existing road, whose earthworks are done.
  bool closed = false;

  /// Whether the road must stay above the ground here.
  bool is_wet() const { return depth_m > 0 || river.size >= kStream; }
};

/// Galin's cost, off the grid and with the earthworks, of a standard of road on a terrain.
///
/// While a line is being improved, the areas are those of an even cross slope, and a limit that is
/// broken costs much and no more. So a search can find its way out of a broken one.
class Costing {
 public:
  /// The site must outlive it.
  Costing(const RoadSite& site, RoadStandard standard);

  const Terrain& terrain() const { return terrain_; }
  const RoadSite& site() const { return site_; }
  const RoadStandard& standard() const { return standard_; }

  /// Rise over run.
  double max_slope() const { return max_slope_; }
  /// Even where turns are free, a road needs its width to turn in.
  double min_radius_m() const {
    return std::max(standard_.min_radius_m(), standard_.curves ? 0 : standard_.width_m);
  }
  /// Between the centre lines of two parts of the road.
  double clearance_m() const { return std::min(standard_.width_m * 2, 1.7 * min_radius_m()); }
  /// A building this near to the centre line is taken.
  double verge_m() const { return standard_.width_m / 2 + std::min(1.0, standard_.width_m / 7); }
  CrossSection cross_section() const {
    return {.width_m = standard_.width_m, .design_kmh = standard_.design_kmh};
  }
  /// How often the ground is looked at.
  double sample_m() const { return sample_m_; }

  bool passable(Cell c) const;
  /// Of the step from a point to a pose.
  GroundSample sample(Point from, Point at, Point left) const;

  /// Of a line that lies on the ground, without its curves. It is what a draft is judged by.
  double cost_on_the_ground(const Line& line) const;

  /// What carries a road that is so far above the ground.
  Structure structure(const GroundSample& ground, double above) const;
  /// Of a metre at that height, without its grade and its curve. `length_m` is that of the step.
  double rate(const GroundSample& ground, double above, double length_m) const;
  /// As `rate`, for a structure and for the surface, by their terms.
  double span_rate(Structure structure, double above, double depth_m) const;
  CostTerms surface_terms(Point at) const;

  double slope_rate(double slope) const {
    return standard_.mizdal_beta ? 0 : standard_.slope.capped(100 * std::abs(slope));
  }
  double curve_rate(double curvature) const {
    return standard_.curves ? standard_.curvature.capped(std::abs(curvature)) : 0;
  }
  /// Of a square metre of a section.
  double earth_rate() const { return 1 / (kEarthDepthM * standard_.width_m); }
  /// Of a bridge over a river, or else of a culvert.
  double crossing_cost(Watercourse water) const;
  /// Of taking a building. Grades and earthworks about double what a metre of road costs a search
  /// beside its price, so a building counts double too.
  double building_cost() const { return 2 * standard_.prices.in_road_m(Item::kBuilding); }
  /// How far from the DEM's ground an existing road may lie, since the cells do not show its bench.
  double bench_error_m() const { return std::clamp(terrain_.frame.cell_size / 10, 1.0, 8.0); }
  /// The share of its cost that a metre of road saves by being an upgrade.
  double upgrade_saving() const {
    return std::clamp(1 - standard_.prices.in_road_m(Item::kUpgrade) / 1000, 0.0, 0.9);
  }

  /// For each unit by which a limit is broken.
  static constexpr double kBroken = 300;
  static constexpr double kHeadroomM = 1.5;  ///< Of a road over water.

 private:
  /// Moving this depth of earth over the road's width costs as much as the road.
  static constexpr double kEarthDepthM = 3.5;

  /// Of the earthworks and any wall in a metre of road.
  double works_rate(double above, double cross_slope) const;

  const RoadSite& site_;
  const Terrain& terrain_;
  RoadStandard standard_;
  double max_slope_;
  double sample_m_;
  double bridge_from_m_;
  double tunnel_from_m_;
  double wall_rate_;
  bool has_closed_ = false;
  bool is_bare_;  ///< The terrain has only heights.
};

}  // namespace wend
