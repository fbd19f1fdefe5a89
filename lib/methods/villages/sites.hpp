#pragma once

#include "grid/terrain.hpp"

namespace wend {

struct SiteOptions {
  int count = 8;
  double max_slope_percent = 20;
  double radius_m = 0;       ///< Mizdal's R; zero for three cells, and at least 60 m.
  int cells = 0;             ///< His C; zero for 6 ha, and at least 9 cells.
  double spacing_m = 0;      ///< Between seeds; zero for a third of an even spread's.
  Line seeds;                ///< The user's, which come first.
  Grid<float> habitability;  ///< If not empty, ranks the sites instead of P.
  /// Without habitability, ranks the sites by their likeness to real villages' ground, not by P.
  bool by_likelihood = false;
};

struct Site {
  Cell seed;
  Path cells;  ///< Joined to the seed, nearest first.
  double compactness =
      0;  ///< Mizdal's P: the sum of the cells' distances from the seed, in metres.
  double habitability = 0;
  bool given = false;
};

/// 1 where the ground is dry and no steeper than the limit.
Grid<std::uint8_t> buildable_cells(const Terrain& terrain, double max_slope_percent);

/// The user's sites, then the best others up to the count, if that many fit. Each is grown
/// from a seed by the circles of Mizdal and Pozzer (2018), and is joined to that seed.
std::vector<Site> find_sites(const Terrain& terrain, const Grid<std::uint8_t>& buildable,
                             const SiteOptions& options);

}  // namespace wend
