// The ground and its people, from files as their publishers ship them.
#pragma once

#include <optional>
#include <wend/context.hpp>
#include <wend/dataset.hpp>

namespace wend {

enum class ElevationUnit { kMetres, kFeet, kUsFeet, kDecimetres, kCentimetres, kMillimetres };

struct TerrainRequest {
  std::vector<Dataset> dems{};
  std::optional<double> cell_size_m{};
  std::string crs{};
  std::string source_crs{};
  std::optional<ElevationUnit> z_unit{};
  std::string height_range{};  ///< "LOW,HIGH", of a height map.
  double largest_void_km2 = 20;
  std::optional<double> sea_level_m{};
  Dataset boundary{};
  std::string bbox{};                ///< "W,S,E,N" in degrees.
  std::optional<int> size_pixels{};  ///< Of each side of a square.
  std::vector<Dataset> water{};
  Dataset settlement{};
  Dataset vegetation{};
  Dataset friction{};
  std::vector<Dataset> barriers{};
  std::string output{};
};

/// One metric grid from elevation rasters, with water and other layers: `wend terrain`.
Dataset make_terrain(const Context& context, const TerrainRequest& request);

enum class DecimalMark { kPoint, kComma };

struct TownsRequest {
  Dataset terrain{};
  Dataset input{};
  std::string population_field{};
  std::string name_field{};
  std::string x_field{};
  std::string y_field{};
  std::string crs{};
  std::optional<DecimalMark> decimal_mark{};
  Dataset join{};
  std::string key{};
  std::string join_key{};
  std::optional<double> major_population{};
  std::optional<int> major_count{};
  double min_population = 0;
  double default_population = 100;
  std::optional<double> snap_m{};
  std::optional<double> spacing_m{};
  std::string output{};
};

/// Major and minor towns from places or a population raster: `wend towns`.
Dataset make_towns(const Context& context, const TownsRequest& request);

enum class Fetched { kDem, kTowns, kRoads, kWater, kCover, kPeople };
enum class DemResolution { k30, k90 };
enum class TownsSource { kGeoNames, kCensus };

struct FetchRequest {
  std::optional<Fetched> what{};
  std::string bbox{};  ///< "W,S,E,N" in degrees.
  std::optional<DemResolution>
      resolution{};  ///< 30 m for a DEM, and the tiles' own 10 m for cover.
  TownsSource source = TownsSource::kGeoNames;
  std::vector<double> states{};
  std::string classes{};
  std::string cache{};
  bool refresh = false;
  int retries = 4;
  double retry_wait_s = 30;
  // Mirrors, instead of the publishers' own servers.
  std::string dem_url{};
  std::string dem90_url{};
  std::string geonames_url{};
  std::string census_url{};
  std::string overpass_url{};
  std::string cover_url{};
  std::string people_url{};
  std::string output{};
};

/// Downloads elevation, towns, roads, water, land cover or people: `wend fetch`.
Dataset fetch_data(const Context& context, const FetchRequest& request);

}  // namespace wend
