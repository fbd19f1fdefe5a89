// Internal: may change in any release.
#pragma once

#include <functional>
#include <span>

#include "search/bucket_queue.hpp"
#include "search/slabs.hpp"

namespace wend {

/// It takes up to 16 neighbours, any model but paces, and a grid as wide as a tile.
bool can_sweep(const Surface& surface);

/// Lowers `costs` from some starts until all are final up to a limit. Several threads call
/// `touch` with the runs of cells that they may have changed.
///
/// This is a label-correcting search, like the fast sweeping of raster GIS.
/// Tiles are taken in the order of their least new cost, and each is swept until it settles. The
/// costs are the least sums over all paths, so they equal Dijkstra's to the last bit.
void sweep(const Surface& surface, std::span<const Entry> starts, float limit, Slabs& slabs,
           float* costs, const std::function<void(Index first, Index end)>& touch);

}  // namespace wend
