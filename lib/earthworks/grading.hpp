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
};

struct Volumes {
  double cut_m3 = 0;
  double fill_m3 = 0;
  double cleared_m2 = 0;  ///< Weighted by the vegetation's density.
};

/// The ground with roads built on it, on a finer grid. Only the cells near roads take memory.
class Grading {
 public:
  /// Roads need heights. The terrain must outlive this.
  Grading(const Terrain& terrain, const std::vector<Road>& roads, const CrossSection& section,
          Frame fine);

  const Frame& frame() const { return frame_; }
  const Volumes& volumes() const { return volumes_; }

  /// These take cells of the fine grid, and give kNoData where the terrain has none.
  float height(Cell c) const { return ground(c) + change_at(c).height; }
  float cut_fill(Cell c) const { return terrain_.open(coarse(c)) ? change_at(c).height : kNoData; }
  float vegetation(Cell c) const {
    return change_at(c).cleared ? 0 : terrain_.vegetation.get(coarse(c), 0);
  }
  Cell coarse(Cell c) const { return terrain_.frame.cell_at(frame_.centre(c)); }

 private:
  static constexpr int kTile = 32;
  struct Change {
    float height = 0;
    bool cleared = false;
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
