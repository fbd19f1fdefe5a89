#pragma once

#include "cost/prices.hpp"
#include "earthworks/grading.hpp"

namespace wend {

/// The ground and the works across a road. Its points are metres to the left, and heights.
struct Section {
  Line ground;
  Line works;  ///< From where the right side meets the ground to where the left does.
  double cut_m2 = 0;
  double fill_m2 = 0;
  double wall_m = 0;   ///< The height of the walls that hold a fill, or face a cut.
  Line carriageway{};  ///< Its right edge and its left.
  /// The volumes for each metre of centre line. On a curve, each part of an area counts by the
  /// length of its own path.
  Volumes per_metre{};
};

/// `left` is a unit vector, and the curvature is positive to the left.
Section section_at(const Terrain& terrain, Point at, Point left, double height,
                   const CrossSection& shape, double curvature = 0);

/// A place along some roads, and the earthworks from their start to there.
struct Measurement {
  std::size_t road;
  double chainage;
  Point at;
  Point left;
  double height;
  double cut_m2 = 0;
  double fill_m2 = 0;
  Volumes so_far{};
  double walled_m = 0;  ///< So far.
  double wall_m2 = 0;   ///< So far.
  double curvature = 0;
};

/// Volumes from the areas of cross-sections, at every vertex and between them at steps that suit
/// the terrain. Roads need heights, and their chainage runs on from one to the next. Bridges,
/// tunnels and the upgrades of `existing` roads move no earth.
std::vector<Measurement> measure_earthworks(const Terrain& terrain, const std::vector<Road>& roads,
                                            const CrossSection& shape, bool only_vertices = false);

/// The amounts for the bill of some roads, of which the `existing` ones are upgraded.
Quantities quantities_of(const std::vector<Road>& roads, const Measurement& end,
                         std::size_t culverts, std::size_t buildings);

/// Of the steps whose middle is in a box.
Volumes volumes_within(std::span<const Measurement> all, const Box& box);

/// The measurements interpolated at other chainages, rising.
std::vector<Measurement> measurements_at(std::span<const Measurement> all,
                                         std::span<const double> chainages);

}  // namespace wend
