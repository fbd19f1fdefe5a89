#pragma once

#include "alignment/standard.hpp"
#include "graph/network.hpp"

namespace wend {

/// A cost by its terms.
struct CostTerms {
  double length = 0;
  double slope = 0;
  double water = 0;
  double vegetation = 0;
  double curvature = 0;
  double bridges = 0;
  double tunnels = 0;
  double earthworks = 0;
  double buildings = 0;

  double total() const {
    return length + slope + water + vegetation + curvature + bridges + tunnels + earthworks +
           buildings;
  }
  CostTerms& operator+=(const CostTerms& other);
};

/// Galin's line integral over straight steps between cell centres. The ground is sampled wherever a
/// step crosses a row or column of centres, and the road runs at an even grade from end to end.
/// A closed step costs infinity, and a step costs the same both ways.
class Pricing {
 public:
  /// The terrain must outlive this.
  Pricing(const Terrain& terrain, RoadStandard standard);

  const Terrain& terrain() const { return terrain_; }
  const RoadStandard& standard() const { return standard_; }

  /// Whether a road on the ground may be in a cell.
  bool open(Cell c) const {
    return ground_.contains(c) && std::isfinite(ground_[c].water + ground_[c].vegetation);
  }

  /// Whether a finished line may cross a cell, on the ground or not.
  bool passable(Cell c) const {
    return terrain_.open(c) && (standard_.bridges || (std::isfinite(ground_[c].water) &&
                                                      terrain_.vegetation.get(c, 0) <=
                                                          standard_.vegetation.threshold()));
  }

  /// Whether the ends alone close a step or a span. Searches ask this first, to save a call for
  /// most.
  bool too_steep(Cell from, Cell to) const { return !for_design_ && too_steep_to_span(from, to); }
  bool too_steep_to_span(Cell from, Cell to) const {
    const double rise = ground_[to].height - ground_[from].height;
    const double most = max_slope_ * terrain_.frame.cell_size;
    return !(rise * rise <= most * most * squared(to - from));
  }

  /// Closed if it is too steep, or needs a cutting or an embankment beyond the standard's.
  CostTerms surface(Cell from, Cell to) const;

  struct Span {
    double cost = kInfinity;
    Structure structure = Structure::kSurface;
  };
  /// A bridge if the ground stays below the step, a tunnel if it stays above.
  Span span(Cell from, Cell to) const;

  /// No step on the ground costs less for each metre.
  double least_surface_rate() const { return least_surface_rate_; }

  /// No span costs less for each metre.
  double least_span_rate() const { return least_span_rate_; }

  /// Of the arc that joins the middle of the shorter of two steps to the other.
  double turn(Cell before, Cell after) const;

  /// The radius of a plain arc must be this much above the limit, to leave room for transitions.
  static constexpr double kTransitionRoom = 1.12;

  /// Tightens the limit of the steps' grade, to leave some for the curves, which shorten a road.
  void use_share_of_grade(double fraction) {
    max_slope_ = fraction * standard_.slope.threshold() / 100;
  }
  /// For the corridor of a road that will be designed off the grid. A step that is too steep then
  /// stands for a flight of hairpins, and a hillside and a river cost what they will cost that
  /// road.
  void prepare_for_design();
  void close(Cell c) { ground_[c].vegetation = std::numeric_limits<float>::infinity(); }

 private:
  /// Water and vegetation as their costs.
  struct Ground {
    float height;
    float water;
    float vegetation;
    float friction;
    float hillside = 0;
  };

  double hairpins_cost(Cell from, Cell to) const;

  const Terrain& terrain_;
  RoadStandard standard_;
  Grid<Ground> ground_;
  Grid<float> tilt_;
  double max_slope_;
  double least_span_rate_;
  double least_surface_rate_ = 1;
  bool for_design_ = false;
};

}  // namespace wend
