#include "ingest/terrain.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "grid/filters.hpp"
#include "ingest/overlays.hpp"
#include "ingest/voids.hpp"
#include "io/crs.hpp"
#include "io/products.hpp"

namespace wend {

namespace {
double metres_per_height_unit(const Raster& tile, const std::string& z_unit) {
  if (z_unit == "m") return 1;
  if (z_unit == "ft") return 0.3048;
  if (z_unit == "us-ft") return 1200.0 / 3937;
  if (const auto declared = tile.height_unit()) return *declared;
  const double unit = tile.length_unit();
  if (unit != 1)
    note(
        "{} names no unit of height, so that of its CRS ({:.4f} m) is assumed; wend terrain's "
        "--z-unit overrides this",
        tile.name(), unit);
  return unit;
}

Grid<float> mosaic(const std::vector<Raster>& tiles, const Frame& frame,
                   const std::string& z_unit) {
  Grid<float> heights;
  for (const Raster& tile : tiles) {
    const double unit = metres_per_height_unit(tile, z_unit);
    if (!heights.empty()) {
      tile.paint(heights, frame, 0, Raster::Resampling::kBilinear, unit);
      continue;
    }
    heights = tile.read(frame, 0, Raster::Resampling::kBilinear);
    if (unit != 1)
      for (float& height : heights) height = static_cast<float>(height * unit);
  }
  return heights;
}

void require_ground(const Terrain& terrain, const std::string& name) {
  if (std::ranges::all_of(terrain.elevation, [](float height) { return std::isnan(height); }))
    throw Error(
        "{} leaves no cell with an elevation; check its nodata, and any boundary and barriers",
        name);
}

void keep_inside(Terrain& terrain, const Area& area) {
  Grid<float> kept = terrain.frame.grid(kNoData);
  for (const Polygon& polygon : area)
    for_each_cell_in(terrain.frame, polygon, [&](Cell c) { kept[c] = terrain.elevation[c]; });
  terrain.elevation = std::move(kept);
}
}  // namespace

MadeTerrain make_terrain(const std::vector<std::string>& dems, const TerrainOptions& options) {
  const std::vector<Raster> tiles = open_tiles(dems, options.grid);
  Feature boundary;
  if (!options.boundary.empty()) boundary.polygons = read_boundary(options.boundary, {kLonLat});
  MadeTerrain made;
  Terrain& terrain = made.terrain;
  const Frame& frame = terrain.frame = choose_frame(tiles, options.grid, bounds(boundary.polygons));
  plan_memory(frame.cells(), frame.cell_size,
              {14.0 + (options.water.empty() ? 0 : 8) + (options.vegetation.empty() ? 0 : 4) +
                   (options.friction.empty() ? 0 : 4),
               0});
  terrain.elevation = mosaic(tiles, frame, options.z_unit);
  made.filled_cells = fill_voids(terrain, options.largest_void_km2 * 1e6);
  if (options.sea_level_m) remove_sea(terrain, *options.sea_level_m);
  if (!options.boundary.empty()) {
    const Box degrees = bounds(boundary.polygons);
    Transform(kLonLat, frame.crs).apply(boundary);
    if (bounds(boundary.polygons).overlap(frame.box()).empty())
      refuse_disjoint(options.boundary, degrees, kLonLat, frame.box(), frame.crs);
    keep_inside(terrain, boundary.polygons);
  }
  for (const std::string& source : options.water) add_water(terrain, source);
  if (!options.vegetation.empty()) add_vegetation(terrain, options.vegetation);
  if (!options.friction.empty()) add_friction(terrain, options.friction);
  for (const std::string& source : options.barriers) add_barriers(terrain, source);
  require_ground(terrain, dems.front());
  return made;
}

Terrain load_terrain(const std::string& path, Footprint work,
                     const std::vector<std::string>& unwanted) {
  const std::vector<Raster> tiles = open_tiles({path}, {});
  const Raster& first = tiles.front();
  const std::vector<std::string> bands = first.band_names();
  const bool ours =
      first.metadata().contains("WEND_FORMAT") && first.frame() && is_metric(first.crs());
  if (ours && bands.front() != "elevation" && !bands.front().empty())
    throw Error("{} holds '{}', not elevations; give a DEM or the output of wend terrain", path,
                bands.front());
  Terrain terrain{ours ? *first.frame() : choose_frame(tiles, {}, {})};
  const auto layer_for = [&](std::size_t i) {
    return std::ranges::count(unwanted, bands[i]) > 0 ? nullptr : terrain_band(terrain, bands[i]);
  };
  for (std::size_t i = 0; i < bands.size(); ++i)
    work.shared_bytes += i == 0 || layer_for(i) != nullptr ? sizeof(float) : 0;
  plan_memory(terrain.frame.cells(), terrain.frame.cell_size, work);
  terrain.elevation = mosaic(tiles, terrain.frame, "");
  for (std::size_t i = 1; i < bands.size(); ++i) {
    Grid<float>* layer = layer_for(i);
    if (layer == nullptr) continue;
    *layer = first.read(terrain.frame, i, Raster::Resampling::kAverage);
    if (layer != &terrain.friction)
      for (float& value : *layer) value = std::isnan(value) ? 0 : value;
  }
  require_ground(terrain, path);
  return terrain;
}

}  // namespace wend
