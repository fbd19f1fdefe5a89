#pragma once

#include "core/parallel.hpp"
#include "cost/travel.hpp"
#include "reach/dem_error.hpp"
#include "search/surface.hpp"

namespace wend {

/// Paths that are sought again and again, each time on another draw of the DEM's error.
struct PathEnsemble {
  std::vector<TravelOptions> costs;  ///< The runs take them in turn.
  std::vector<Path> sources;         ///< Each is a set of cells, with a path to each destination.
  std::vector<Path> destinations;
  Direction direction = Direction::kAway;
  DemError error{};
  int runs = 1;
  std::uint64_t seed = 1;
};

struct PathProbability {
  Cell corner;                 ///< Of the part of the terrain beyond which the share is zero.
  Grid<float> shares;          ///< Of the runs in which a path crosses each cell.
  std::uint64_t stranded = 0;  ///< The runs that found no path at all.

  float at(Cell c) const { return shares.get(c - corner, 0); }
};

/// The result depends on the seed, and not on the threads or the team.
///
/// A run searches the corridor of the paths that cost up to half as much again as the best on the
/// DEM as given. If it lacks a path there or comes to the corridor's rim, it searches all the
/// ground.
PathProbability path_probability(const Terrain& terrain, const PathEnsemble& ensemble,
                                 const Team& team);

}  // namespace wend
