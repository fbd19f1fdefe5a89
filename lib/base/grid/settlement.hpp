// Internal: may change in any release.
#pragma once

#include <span>
#include <vector>

#include "grid/terrain.hpp"

namespace wend {

/// The built ground that stands for one person.
constexpr double kBuiltM2PerPerson = 30;

/// Modelled population rasters put a few people in every cell, even on a volcano. This leaves only
/// what stands clear of that in the percentages of `built` ground.
void remove_background(Grid<float>& built, const Terrain& terrain);

/// What a terrain's settlement band tells of where people live.
class Settlements {
 public:
  /// The terrain must outlive this.
  explicit Settlements(const Terrain& terrain);

  bool known() const { return !built_.empty(); }
  /// The people within a few hundred metres.
  double people_around(Cell c) const;
  /// The places that lie apart from all the towns, largest first: peaks of built ground, and evenly
  /// spread quarters where it is as dense as a city.
  std::vector<Town> unlisted(std::span<const Town> towns) const;

 private:
  const Terrain& terrain_;
  double sigma_m_ = 0;
  Grid<float> built_;  ///< Blurred.
};

}  // namespace wend
