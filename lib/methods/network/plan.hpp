// Internal: may change in any release.
#pragma once

#include "network/demand.hpp"
#include "network/links.hpp"

namespace wend {

/// The hubs of a region, and the links between them from the busiest down.
struct Plan {
  std::vector<Hub> hubs;
  std::vector<Link> links;
};

/// The side of the blocks, in cells, on which such a grid is planned quickly and well.
int planning_block(const Frame& frame);
/// Larger ones, where the towns are so far apart that those lose nothing.
int planning_block(const Frame& frame, std::span<const Town> towns);

/// With `towns_only` there are no other hubs.
Plan plan_links(const Terrain& terrain, std::span<const Town> towns, const Overview& overview,
                const DemandOptions& options, bool towns_only);

/// Reorders the links so that each touches one before it, from the largest town outwards.
void grow_outwards(Plan& plan);

}  // namespace wend
