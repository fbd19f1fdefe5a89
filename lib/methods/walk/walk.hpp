#pragma once

#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "cost/travel.hpp"
#include "search/search.hpp"

namespace wend {

struct WalkOptions {
  TravelOptions travel{.neighbours = "disc"};
  int paths = 1000;
  int origins = 0;    ///< If not zero, searches that serve all destinations replace the paths.
  int rounds = 1;     ///< After each but the last, trodden ground gets cheaper.
  double wear = 0.5;  ///< The share of its cost that fully trodden ground loses.
  std::uint64_t seed = 1;
  /// Unless zero, the trips between more towns than this are estimated from so many of them.
  int sample = 0;
  /// The neighbourhood of the trips' steps, if it is not that of `travel`, which the maps use.
  std::string steps{};
};

/// The maps of Real and others (2019); kNoData where the terrain has none.
struct WalkMaps {
  Grid<float> paths;
  Grid<float> walkability;
  Grid<float> smoothed;
  Grid<float> difficulty;
  Grid<float> habitability;
  std::uint64_t stranded = 0;  ///< Random pairs with no way between them.
};

/// With towns, the trips run between them.
WalkMaps walk(const Terrain& terrain, std::span<const Town> towns, const WalkOptions& options,
              const Team& team = {});

/// The maps that follow from a count of paths.
WalkMaps walk_maps(const Terrain& terrain, Grid<float> paths, const Neighbourhood& neighbourhood);

/// The five maps and the footfall; for each thread a search, its counts and the tree of its paths.
constexpr Footprint kWalkFootprint{5 * kGridBytes + sizeof(std::uint64_t),
                                   Search::bytes_per_cell(Search::Keep::kPaths) +
                                       sizeof(std::uint64_t) + sizeof(std::uint32_t) +
                                       sizeof(std::uint8_t)};

}  // namespace wend
