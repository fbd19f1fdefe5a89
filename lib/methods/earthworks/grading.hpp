#pragma once

#include "core/memory.hpp"
#include "graph/network.hpp"

namespace wend {

struct CrossSection {
  double width_m = 7;
  double cut_slope = 1;  ///< Run for each metre of rise.
  double fill_slope = 1.5;
  double blend_m = 60;    ///< Beyond this from the road's edge, the ground is left alone.
  double clearing_m = 3;  ///< Cleared of vegetation beside the road.
  double design_kmh = 0;  ///< Unless zero, curves are banked and widened for this speed.

  /// This section for a road that has a width of its own.
  CrossSection of(const Road& road) const {
    CrossSection own = *this;
    own.width_m = road.width_m > 0 ? road.width_m : width_m;
    return own;
  }

  /// The rise over run across a curve, from its inner edge. The radius is 1 / `curvature`.
  double superelevation(double curvature) const {
    // Design manuals let the bank take 45% of the sideways force: 0.45 V^2 / (127 R), up to 7%.
    return std::min(0.07, design_kmh * design_kmh * std::abs(curvature) / 282);
  }
  /// Added on a curve's inner side, where the rear wheels of a lorry run in each lane.
  double widening_m(double curvature) const {
    constexpr double kWheelbaseM = 6;
    const double lanes = design_kmh > 0 ? std::clamp(std::round(width_m / 3.5), 1.0, 4.0) : 0;
    return lanes * kWheelbaseM * kWheelbaseM * std::min(std::abs(curvature), 0.1) / 2;
  }
};

/// No fill is laid on ground that falls away more steeply than this. A wall holds it instead.
constexpr double kSteepestFilled = 0.55;

struct Volumes {
  double cut_m3 = 0;
  double fill_m3 = 0;
  double cleared_m2 = 0;  ///< Weighted by the vegetation's density.
};

/// The level ground under a building.
struct Pad {
  Polygon outline;
  double height = 0;
};

/// The ground with roads built on it, on a finer grid. Only the cells near roads take memory.
class Grading {
 public:
  /// Roads need heights. The terrain must outlive this.
  Grading(const Terrain& terrain, const std::vector<Road>& roads, const CrossSection& section,
          Frame fine);
  /// Each bed and pad is level for `verge_m` more, which a grid of large cells needs to hold it.
  Grading(const Terrain& terrain, const std::vector<Road>& roads, const CrossSection& section,
          Frame fine, const std::vector<Pad>& pads, double verge_m);

  const Frame& frame() const { return frame_; }
  const Volumes& volumes() const { return volumes_; }

  /// These take cells of the fine grid, and give kNoData where the terrain has none.
  float height(Cell c) const { return ground(c) + change_at(c).height; }
  float cut_fill(Cell c) const { return terrain_.open(coarse(c)) ? change_at(c).height : kNoData; }
  float vegetation(Cell c) const {
    return change_at(c).cleared ? 0 : terrain_.vegetation.get(coarse(c), 0);
  }
  /// The share of the cell that is road on the ground. A road narrower than the cells stays whole.
  float paved(Cell c) const { return static_cast<float>(change_at(c).paved) / 255; }
  Cell coarse(Cell c) const { return terrain_.frame.cell_at(frame_.centre(c)); }

 private:
  static constexpr int kTile = 32;
  struct Change {
    float height = 0;
    bool cleared = false;
    std::uint8_t paved = 0;
  };

  float ground(Cell c) const {
    return terrain_.open(coarse(c)) ? static_cast<float>(terrain_.height_at(frame_.centre(c)))
                                    : kNoData;
  }
  Change change_at(Cell c) const {
    const Grid<Change>& tile = tiles_[Cell{c.x / kTile, c.y / kTile}];
    return tile.empty() ? Change{} : tile[Cell{c.x % kTile, c.y % kTile}];
  }

  const Terrain& terrain_;
  Frame frame_;
  Grid<Grid<Change>> tiles_;
  Volumes volumes_;
};

/// A grid in step with the terrain's, of cells no larger than `cell_size_m`, over a box.
Frame refine(const Frame& frame, double cell_size_m, const Box& box);

/// The graded heights, the bounds on them from above and below, the cut and fill, and two masks.
constexpr Footprint kGradingFootprint{4 * kGridBytes + 2 * sizeof(std::uint8_t), 0};

}  // namespace wend
