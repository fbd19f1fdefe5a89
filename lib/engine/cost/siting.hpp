#pragma once

#include <span>

#include "grid/smooth.hpp"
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
  double nearness(Cell c) const { return 1 - 1 / (density_[c] + 1); }

  /// The logarithm of how many times its share of towns this kind of ground has.
  double favour(Cell c) const { return favour(c, norm(terrain_.gradient(c))); }
  /// A cell's `favour`, for a caller who knows the slope there.
  double favour(Cell c, double slope) const { return favours_[kind_of(c, slope)]; }

  /// Metres above the towns nearby; zero if there are no towns.
  double height_above_towns(Cell c) const;

  /// The same three, for as many cells of a row as it is given `slopes`. Those of closed cells mean
  /// nothing.
  struct Row {
    std::vector<float> nearness;
    std::vector<float> favours;
    std::vector<float> heights_above_towns;
  };
  Row row(Cell first, std::span<const float> slopes) const;

 private:
  /// Height above the surroundings, in units of the relief there: about -1 in a valley, 1 on a
  /// ridge.
  float prominence(Cell c) const;
  /// A class of prominence and one of steepness.
  Cell kind_of(Cell c, double slope) const;
  void spread_towns(const Path& sites, double sigma_cells);
  void compare_kinds(const Path& sites);

  const Terrain& terrain_;
  Smooth surroundings_;  ///< Their mean height.
  Smooth variance_;      ///< Of the heights about that.
  Smooth density_;       ///< Of towns, over their mean density.
  Smooth levels_;        ///< The density of towns, with each weighted by its height above the mean.
  float mean_level_ = kNoData;
  Grid<float> favours_;  ///< By kind.
};

}  // namespace wend
