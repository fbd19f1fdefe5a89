#pragma once

#include "core/parallel.hpp"
#include "grid/terrain.hpp"
#include "search/surface.hpp"

namespace wend {

/// How many trips cross each cell, by the surface's index. Integers, so that threads and processes
/// may add them in any order.
struct Footfall {
  LargeVector<std::uint64_t> counts;
  double unit = 1;             ///< The trips that one count stands for.
  std::uint64_t stranded = 0;  ///< Random pairs with no way between them.
};

/// The desire paths of Real and others (2019): least-cost paths between random pairs of open cells.
Footfall random_paths(Surface& surface, std::size_t paths, std::uint64_t seed, const Team& team);

/// Paths from each of some random cells to every cell.
Footfall random_origins(const Surface& surface, std::size_t origins, std::uint64_t seed,
                        const Team& team);

/// Trips from each of the `origins` largest towns to every other, in proportion to both
/// populations. They add up to the number of people in those towns.
Footfall town_trips(const Surface& surface, const Frame& frame, std::span<const Town> towns,
                    std::size_t origins, const Team& team);

/// An estimate of the trips from every town to every other, from a `sample` of searches. Towns are
/// drawn in proportion to their people, and evenly over the area.
Footfall sampled_town_trips(const Surface& surface, const Frame& frame, std::span<const Town> towns,
                            std::size_t sample, const Team& team);

}  // namespace wend
