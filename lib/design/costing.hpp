#pragma once

#include "alignment/plan_line.hpp"
#include "alignment/pricing.hpp"
#include "design/rivers.hpp"

namespace wend {

/// What a step of road meets, whatever its height.
struct GroundSample {
  double height = 0;
  float cross_slope = 0;
  float rate = 0;  ///< Of a level metre on the ground, without its earthworks.
  float friction = 1;
  float depth_m = 0;  ///< Of wide water.
  float river = 0;    ///< That the step crosses.
  bool closed = false;

  bool is_wet() const { return depth_m > 0 || river > 0; }
};

/// Galin's cost, off the grid and with the earthworks, of a standard of road on a terrain.
///
/// While a line is being improved, the areas are those of an even cross slope, and a limit that is
/// broken costs much and no more. So a search can find its way out of a broken one.
class Costing {
 public:
  /// The terrain and its rivers must outlive it.
  Costing(const Terrain& terrain, const Rivers& rivers, RoadStandard standard);

  const Terrain& terrain() const { return terrain_; }
  const Rivers& rivers() const { return rivers_; }
  const RoadStandard& standard() const { return standard_; }

  /// Rise over run.
  double max_slope() const { return max_slope_; }
  /// Even where turns are free, a road needs its width to turn in.
  double min_radius_m() const {
    return std::max(standard_.min_radius_m(), standard_.curves ? 0 : standard_.width_m);
  }
  /// Between the centre lines of two parts of the road.
  double clearance_m() const { return std::min(standard_.width_m * 2, 1.7 * min_radius_m()); }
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
  /// The same for a structure, and for the surface, by their terms.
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
  /// Of taking the road over a narrow river , on a bridge, or over a stream.
  double crossing_cost(float river) const;

  /// For each unit by which a limit is broken.
  static constexpr double kBroken = 300;
  static constexpr double kRiverBridgeM = 20;
  static constexpr double kHeadroomM = 1.5;  ///< Of a road over water.

 private:
  /// Moving this depth of earth over the road's width costs as much as the road.
  static constexpr double kEarthDepthM = 3.5;

  double area_m2(double above, double cross_slope) const;

  const Terrain& terrain_;
  const Rivers& rivers_;
  RoadStandard standard_;
  double max_slope_;
  double sample_m_;
  double bridge_from_m_;
  double tunnel_from_m_;
  bool has_closed_ = false;
  bool is_bare_;  ///< The terrain has only heights.
};

}  // namespace wend
