#pragma once

#include "grid/terrain.hpp"
#include "read/grid_choice.hpp"

namespace wend {

/// Of a grid with more cells than this, a job reads only the part that it needs.
constexpr double kCellsReadWhole = 4.2e6;

struct TerrainOptions {
  GridOptions grid;
  std::string z_unit;  ///< Such as m, dm, ft or us-ft; empty takes the file's word.
  double largest_void_km2 = 20;
  std::optional<double> sea_level_m;
  std::string boundary;
  std::vector<std::string> water;
  std::string vegetation;
  std::string friction;
  std::vector<std::string> barriers;
  Box degrees{};       ///< Unless empty, only this box is read.
  int size_cells = 0;  ///< Unless zero, the terrain is a square of so many cells each way.
};

struct MadeTerrain {
  Terrain terrain;
  std::size_t filled_cells = 0;
};

/// One metric grid from elevation rasters of any kind, with the layers that the options name.
MadeTerrain make_terrain(const std::vector<std::string>& dems, const TerrainOptions& options);

/// Reads a terrain file, or a plain DEM, whose voids then stay closed. `work` is the memory that
/// the caller will need beside it; see `plan_memory`. The `unwanted` bands are not read.
Terrain load_terrain(const std::string& path, Footprint work = {},
                     const std::vector<std::string>& unwanted = {});

/// For the cost that is friction alone: a terrain with that band, or a raster of friction as level
/// ground. Heights are not taken for friction unless their band is named.
Terrain load_friction(const std::string& path, Footprint work = {});

}  // namespace wend
