#include "read/terrain.hpp"

#include "core/error.hpp"
#include "core/report.hpp"
#include "geometry/geos.hpp"
#include "grid/filters.hpp"
#include "io/crs.hpp"
#include "prepare/seams.hpp"
#include "prepare/voids.hpp"
#include "read/heights.hpp"
#include "read/obstacles.hpp"
#include "read/overlays.hpp"
#include "read/terrain_file.hpp"
#include "read/water.hpp"
#include "recognise/contents.hpp"

namespace wend {

namespace {
void keep_inside(Terrain& terrain, const Area& area) {
  Grid<float> kept = terrain.frame.grid(kNoData);
  for (const Polygon& polygon : area)
    for_each_cell_in(terrain.frame, polygon, [&](Cell c) { kept[c] = terrain.elevation[c]; });
  terrain.elevation = std::move(kept);
}

/// A small DEM keeps its grid, to match the user's other rasters. A large one is cropped, with a
/// margin of a cell, unless the boundary misses it.
Frame part_around(const Frame& frame, Feature boundary) {
  if (frame.cells() <= kCellsReadWhole) return frame;
  Transform(kLonLat, frame.crs).apply(boundary);
  const Box box = bounds(boundary.polygons);
  Frame part =
      box.overlap(frame.box()).empty() ? frame : frame.part_within(box.grown(frame.cell_size));
  if (part.cells() < frame.cells())
    note("the grid of {} x {} cells is cropped to the boundary", frame.width, frame.height);
  return part;
}

Frame part_under(const Frame& frame, const Box& degrees) {
  const Box box = Transform(kLonLat, frame.crs)(degrees);
  if (box.overlap(frame.box()).empty())
    refuse_disjoint("`bbox`", degrees, kLonLat, frame.box(), frame.crs);
  Frame part = frame.part_within(box);
  if (std::min(part.width, part.height) < 2) throw Error("`bbox` holds fewer than 2 x 2 cells");
  return part;
}
}  // namespace

MadeTerrain make_terrain(const std::vector<std::string>& dems, const TerrainOptions& options) {
  const std::vector<Raster> tiles = open_tiles(dems, options.grid);
  Feature boundary;
  if (!options.boundary.empty()) boundary.polygons = read_boundary(options.boundary, {kLonLat});
  const bool boxed = !options.degrees.empty();
  if (boxed) {
    const Area box{{subdivide(options.degrees.outline().front(), 0.01)}};
    boundary.polygons = boundary.polygons.empty()
                            ? box
                            : subtract(boundary.polygons, subtract(boundary.polygons, box));
    if (boundary.polygons.empty()) throw Error("`bbox` lies outside the `boundary`");
  }
  MadeTerrain made;
  Terrain& terrain = made.terrain;
  const Frame& frame = terrain.frame = choose_frame(tiles, options.grid, bounds(boundary.polygons));
  if (boxed) terrain.frame = part_under(frame, options.degrees);
  // A grid in another CRS has been cut to the boundary already.
  if (!options.boundary.empty() && tiles.back().crs() == frame.crs)
    terrain.frame = part_around(frame, boundary);
  if (options.size_cells > 0) terrain.frame = square_of(frame, options.size_cells);
  if (options.grid.crs.empty()) pass_on(kDrawingCrsKey, drawing_crs_of(tiles.back()));
  // The heights and a mask of their voids, a copy within the boundary, and each layer asked for.
  const int grids = 1 + (boundary.polygons.empty() ? 0 : 1) + (options.water.empty() ? 0 : 4) +
                    (options.vegetation.empty() ? 0 : 1) + (options.friction.empty() ? 0 : 1);
  plan_memory(frame.cells(), frame.cell_size, {grids * kGridBytes + sizeof(std::uint8_t), 0});
  terrain.elevation = read_heights(tiles, frame, options.z_unit);
  // The walls of a terrain that was made before are meant.
  if (options.largest_void_km2 > 0 && !tiles.front().metadata().contains("WEND_FORMAT"))
    made.filled_cells = fill_straight_seams(
        terrain.elevation,
        static_cast<int>(std::ceil(3.01 * tiles.front().resolution_m() / frame.cell_size)));
  if (made.filled_cells > 0)
    note(
        "{} has straight strips of nodata, which are filled as seams between tiles; give a wall as "
        "`barriers`",
        dems.front());
  made.filled_cells += fill_voids(terrain, options.largest_void_km2 * 1e6);
  if (options.sea_level_m) remove_sea(terrain, *options.sea_level_m);
  if (!boundary.polygons.empty()) {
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
  const TerrainFile file(path);
  return file.load(file.whole().frame, work, unwanted);
}

Terrain load_friction(const std::string& path, Footprint work) {
  const TerrainFile file(path, true);
  return file.load(file.whole().frame, work);
}

}  // namespace wend
