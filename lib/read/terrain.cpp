#include "read/terrain.hpp"

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "core/report.hpp"
#include "grid/filters.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/products.hpp"
#include "prepare/seams.hpp"
#include "prepare/voids.hpp"
#include "read/heights.hpp"
#include "read/obstacles.hpp"
#include "read/overlays.hpp"
#include "read/water.hpp"
#include "recognise/contents.hpp"

namespace wend {

namespace {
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
  // The heights, two more grids and two masks while voids are filled; and each layer asked for.
  const int grids = 3 + (options.water.empty() ? 0 : 2) + (options.vegetation.empty() ? 0 : 1) +
                    (options.friction.empty() ? 0 : 1);
  plan_memory(frame.cells(), frame.cell_size, {grids * kGridBytes + 2 * sizeof(std::uint8_t), 0});
  terrain.elevation = read_heights(tiles, frame, options.z_unit);
  // The walls of a terrain that was made before are meant.
  if (options.largest_void_km2 > 0 && !tiles.front().metadata().contains("WEND_FORMAT"))
    made.filled_cells = fill_straight_seams(
        terrain.elevation,
        static_cast<int>(std::ceil(3.01 * tiles.front().resolution_m() / frame.cell_size)));
  if (made.filled_cells > 0)
    note(
        "{} has straight strips of nodata, which are filled as seams between tiles; give a wall as "
        "--barriers",
        dems.front());
  made.filled_cells += fill_voids(terrain, options.largest_void_km2 * 1e6);
  if (options.sea_level_m) remove_sea(terrain, *options.sea_level_m);
  if (!options.boundary.empty()) {
    const Box degrees = bounds(boundary.polygons);
    Transform(kLonLat, frame.crs).apply(boundary);
    if (bounds(boundary.polygons).overlap(frame.box()).empty())
      refuse_disjoint(options.boundary, degrees, kLonLat, frame.box(), frame.crs);
    keep_inside(terrain, boundary.polygons);
  }
  Ways ways;
  for (const std::string& source : options.water) read_water(terrain, source, ways);
  if (!options.vegetation.empty()) add_vegetation(terrain, options.vegetation);
  if (!options.friction.empty()) read_friction(terrain, options.friction, ways);
  for (const std::string& source : options.barriers) read_barriers(terrain, source, ways);
  lay_ways(terrain, std::move(ways));
  if (!options.sea_level_m) note_any_sea(terrain, dems.front());
  require_ground(terrain, dems.front());
  return made;
}

Terrain load_terrain(const std::string& path, Footprint work,
                     const std::vector<std::string>& unwanted) {
  const std::vector<Raster> tiles = open_tiles({path}, {});
  const Raster whole = tiles.front().all_bands();
  const std::vector<std::string> bands = whole.band_names();
  const bool ours =
      whole.metadata().contains("WEND_FORMAT") && whole.frame() && is_metric(whole.crs());
  Terrain terrain{ours ? *whole.frame() : choose_frame(tiles, {}, {})};
  if (const double unit = metres_per_unit(tiles.front().crs()); unit != 0 && unit != 1)
    terrain.drawing_crs = tiles.front().crs();
  const auto layer_for = [&](std::size_t i) {
    return std::ranges::count(unwanted, bands[i]) > 0 || bands[i] == "elevation"
               ? nullptr
               : terrain_band(terrain, bands[i]);
  };
  for (std::size_t i = 0; i < bands.size(); ++i)
    work.shared_bytes += i == 0 || layer_for(i) != nullptr ? sizeof(float) : 0;
  plan_memory(terrain.frame.cells(), terrain.frame.cell_size, work);
  terrain.elevation = read_heights(tiles, terrain.frame, "");
  for (std::size_t i = 0; i < bands.size(); ++i) {
    Grid<float>* layer = layer_for(i);
    if (layer == nullptr) continue;
    *layer = whole.read(terrain.frame, i, Raster::Resampling::kAverage);
    if (layer != &terrain.friction)
      parallel_rows(layer->height(), [&](int y) {
        for (float& value : layer->row(y)) value = std::isnan(value) ? 0 : value;
      });
  }
  require_ground(terrain, path);
  if (!ours) note_any_sea(terrain, path);
  return terrain;
}

Terrain load_friction(const std::string& path, Footprint work) {
  const Source file(path);
  const std::vector<Raster> tiles = rasters_for(path, Role::kFriction);
  const std::vector<std::string> bands = tiles.front().all_bands().band_names();
  if (file.band.empty() && std::ranges::count(bands, "elevation") > 0 &&
      std::ranges::count(bands, "friction") > 0)
    return load_terrain(path, work);
  if (tiles.front().crs().empty())
    throw Error("{} has no CRS; give it one, as with gdal_edit.py -a_srs", file.path);
  Terrain terrain{choose_frame(tiles, {}, {})};
  work.shared_bytes += 2 * sizeof(float);
  plan_memory(terrain.frame.cells(), terrain.frame.cell_size, work);
  terrain.friction = read_friction_raster(path, terrain.frame);
  terrain.elevation = tabulate(
      terrain.frame, [&](Cell c) { return std::isfinite(terrain.friction[c]) ? 0 : kNoData; });
  require_ground(terrain, path);
  return terrain;
}

}  // namespace wend
