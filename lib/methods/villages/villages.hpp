#pragma once

#include "core/memory.hpp"
#include "graph/network.hpp"
#include "search/search.hpp"
#include "villages/buildings.hpp"

namespace wend {

struct VillageOptions {
  SiteOptions sites;
  double beta = 30;
  int buildings = 30;  ///< In each village.
  std::vector<BuildingType> types = usual_building_types();
  std::uint64_t seed = 1;
  double max_grade_percent = 0;  ///< Of roads and streets; zero for no limit.
};

/// One of Mizdal's roads, from a village to the first village or to the roads before it.
struct VillageRoad {
  std::size_t village = 0;
  double length_m = 0;
  double cost = 0;
  double mean_slope_deg = 0;    ///< Of the ground under it.
  double slope_spread_deg = 0;  ///< The standard deviation.
};

struct Villages {
  std::vector<Site> sites;
  std::vector<std::vector<Building>> buildings;  ///< By site.
  std::vector<VillageRoad> roads;
  /// Roads between villages are major; streets, and the lanes at the end of the list, minor.
  Network network;
  std::vector<Area> outlines{};  ///< By site: smooth, and around all its buildings.
};

Villages found_villages(const Terrain& terrain, const VillageOptions& options);

/// The outline of a site's cells.
Area outline_of(const Frame& frame, const Site& site);

/// The habitability and the buildable cells, and the tables by which sites are ranked. Those are
/// larger than the copy of the terrain, the surface and the search that come after them.
constexpr Footprint kVillagesFootprint{13 * kGridBytes + sizeof(std::uint8_t), 0};

}  // namespace wend
