#pragma once

#include <optional>

#include "cost/prices.hpp"
#include "cost/transfer.hpp"

namespace wend {

/// What a kind of road may do and what it costs. A metre of level, straight road costs 1, and every
/// curve gives what it adds to each metre.
struct RoadStandard {
  Transfer slope;          ///< Of the grade in percent.
  Transfer water;          ///< Of the depth in metres.
  Transfer vegetation;     ///< Of the density.
  Transfer curvature;      ///< Of 1 / radius, in 1/m.
  Transfer bridge;         ///< Of the deck's height above the ground.
  Transfer tunnel;         ///< Of the depth below the ground.
  Transfer span_water;     ///< Of the depth of water under a bridge or over a tunnel.
  double bridge_height_m;  ///< Galin's h_B: anything higher is a bridge, not an embankment.
  double tunnel_depth_m;   ///< Minus his h_T: anything deeper is a tunnel, not a cutting.
  double width_m;

  bool bridges = false;
  bool tunnels = false;
  bool curves = true;                   ///< False leaves turns free and unlimited.
  std::optional<double> mizdal_beta{};  ///< Prices slope by Mizdal's rule instead of the curve.
  double min_span_m = 50;
  double max_span_m = 0;  ///< Zero for no limit on a finished span.

  double usual_span_m = 300;  ///< Spans are sought up to this, unless `max_span_m` is set.
  double min_k = 0;           ///< Metres of vertical curve for each percent of change in grade.
  double max_cut_m = 25;      ///< At the centre line.
  double max_fill_m = 25;
  bool fords = false;  ///< Streams are forded where the road is low.

  std::string name{};  ///< Of the preset that it started from.
  Prices prices{};
  double design_kmh = 0;  ///< Sets the superelevation and widening of curves; zero for none.

  /// The prices follow.
  void set_width(double metres);

  double min_radius_m() const { return curves ? 1 / curvature.threshold() : 0; }

  double longest_span_m(double cell_size) const {
    return max_span_m > 0
               ? max_span_m
               : std::max(std::min(usual_span_m, 100 * cell_size), std::max(300.0, 6 * cell_size));
  }

  /// trail, rural or highway.
  static RoadStandard preset(const std::string& name);
};

}  // namespace wend
