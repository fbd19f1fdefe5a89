// Internal: may change in any release.
#pragma once

#include "graph/network.hpp"
#include "grid/terrain.hpp"
#include "villages/sites.hpp"

namespace wend {

/// On coarser cells than these a village would be a square with ruled streets.
constexpr double kCoarsestVillageCellM = 25;

/// A site on fine cells of its own.
struct CloseUp {
  Terrain terrain;
  Site site;
};

/// As much ground as the site has, but that which is the easiest walk from the seed. So it
/// stretches along the contours, and keeps off water.
CloseUp close_up(const Terrain& terrain, const Site& site);

/// As `close_up`, for cells that are fine already: just the part of the terrain around the site.
CloseUp cut_out(const Terrain& terrain, const Site& site);

}  // namespace wend
