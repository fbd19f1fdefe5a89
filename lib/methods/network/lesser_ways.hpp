#pragma once

#include <span>
#include <vector>

#include "network/demand.hpp"
#include "network/level_of_detail.hpp"
#include "search/surface.hpp"

namespace wend {

/// What the ways below the roads are laid on. All of it must outlive their laying.
struct Groundwork {
  const Terrain& ground;
  const Terrain& terrain;  ///< The ground, or its split cells.
  Surface& surface;        ///< What a road costs on those.
  const LevelOfDetail& detail;
  const DemandOptions& options;
};

/// How many of the ground's cells a town may be from its node: more beside existing roads, and if
/// junctions move between buildings.
double served_cells(const DemandOptions& options, bool any_existing, const Frame& ground);

/// Takes out the new roads that the `places` do not pay for, and returns their lines. A junction
/// counts for the people of the `hamlets` nearest to it, if they are more than its own.
Lines drop_unpaid(const Groundwork& work, std::vector<Road>& roads, std::span<const Town> places,
                  std::span<const Town> hamlets);

/// Adds the lanes that the hamlets pay for. `ruling_percent` is the grade from which they zigzag.
void add_lanes(const Groundwork& work, std::vector<Road>& roads, std::span<const Town> hamlets,
               double ruling_percent);

/// Adds trails and ferries in place of the roads that were `left_out`, and on to each of the
/// `places` and `hamlets` that still has no way. They come last, since the surface is then the
/// walkers'.
void add_trails(const Groundwork& work, std::vector<Road>& roads, const Lines& left_out,
                std::span<const Town> places, std::span<const Town> hamlets);

}  // namespace wend
