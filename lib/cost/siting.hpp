#pragma once

#include <span>

#include "grid/terrain.hpp"

namespace wend {

/// The median distance from a town to its nearest neighbour, and at least `least_m`.
double town_spacing(std::span<const Town> towns, double least_m);

/// What the towns tell of the ground. Roads keep to the kind that people settle, which is valleys
/// in one region and ridges in another.
class Siting {
 public:
  /// `valley_width_m` is how far the surroundings reach that make a valley or a ridge. The terrain
  /// must outlive this. Only open cells may be asked about.
  Siting(const Terrain& terrain, std::span<const Town> towns, double valley_width_m);

  /// From 0 far from any town, through a half at their mean density, towards 1.
  double nearness(Cell c) const { return density_[c] / (density_[c] + 1); }

  /// The logarithm of how many times its share of towns this kind of ground has.
  double favour(Cell c) const { return favours_[kind_of(c)]; }

  /// Metres above the towns nearby; zero if there are no towns.
  double height_above_towns(Cell c) const {
    return levels_.empty() ? 0 : terrain_.elevation[c] - levels_[c];
  }

 private:
  /// A class of prominence and one of steepness.
  Cell kind_of(Cell c) const;
  void spread_towns(const Path& sites, double sigma_cells);
  void compare_kinds(const Path& sites);

  const Terrain& terrain_;
  Grid<float> prominence_;
  Grid<float> density_;  ///< Of towns, over their mean density.
  Grid<float> levels_;
  Grid<float> favours_;  ///< By kind.
};

}  // namespace wend
