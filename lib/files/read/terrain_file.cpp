#include "read/terrain_file.hpp"

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "grid/filters.hpp"
#include "io/crs.hpp"
#include "io/products.hpp"
#include "read/heights.hpp"
#include "read/obstacles.hpp"
#include "read/overlays.hpp"
#include "recognise/contents.hpp"

namespace wend {
namespace {

/// Reading a part of a grid this small would save little.

bool is_terrain_with_friction(const Raster& file) {
  const std::vector<std::string> bands = file.all_bands().band_names();
  return Source(file.name()).band.empty() && std::ranges::count(bands, "elevation") > 0 &&
         std::ranges::count(bands, "friction") > 0;
}

}  // namespace

TerrainFile::TerrainFile(std::string path, bool friction) : path_(std::move(path)) {
  if (friction) tiles_ = rasters_for(path_, Role::kFriction);
  only_friction_ = friction && !is_terrain_with_friction(tiles_.front());
  if (!only_friction_) tiles_ = open_tiles({path_}, {});
  const Raster& first = tiles_.front();
  if (first.crs().empty())
    throw Error("{} has no CRS; give it one, as with gdal_edit.py -a_srs", Source(path_).path);
  const std::optional<Frame> own = first.frame();
  ours_ =
      !only_friction_ && first.metadata().contains("WEND_FORMAT") && own && is_metric(first.crs());
  whole_.frame = ours_ && own ? *own : choose_frame(tiles_, {}, {});
  if (!only_friction_) whole_.drawing_crs = drawing_crs_of(first);
  pass_on(kDrawingCrsKey, whole_.drawing_crs);
}

Box TerrainFile::extent_of(const std::string& parameter, const std::vector<std::string>& texts,
                           const Placing& placing) const {
  return whole_.frame.cells() <= kCellsReadWhole
             ? whole_.frame.box()
             : extent_of_locations(parameter, texts, whole_, placing);
}

double TerrainFile::modest_margin_m() const {
  return 0.35 * std::sqrt(kCellsReadWhole) * whole_.frame.cell_size;
}

Frame TerrainFile::part(const Box& box, double margin_m) const {
  const Frame& all = whole_.frame;
  const Box near = box.empty() ? Box() : box.grown(margin_m).overlap(all.box());
  if (all.cells() <= kCellsReadWhole || near.empty()) return all;
  const Frame frame = all.part_within(near);
  return 2 * frame.cells() > all.cells() || std::min(frame.width, frame.height) < 2 ? all : frame;
}

double TerrainFile::room_m(const Frame& part, Point p) const {
  const Box all = whole_.frame.box().grown(-part.cell_size / 2);
  const Box own = part.box();
  return std::min({own.low.x > all.low.x ? p.x - own.low.x : kInfinity,
                   own.low.y > all.low.y ? p.y - own.low.y : kInfinity,
                   own.high.x < all.high.x ? own.high.x - p.x : kInfinity,
                   own.high.y < all.high.y ? own.high.y - p.y : kInfinity});
}

Terrain TerrainFile::load(const Frame& frame, Footprint work,
                          const std::vector<std::string>& unwanted) const {
  if (only_friction_) return load_friction(frame, work);
  const Raster file = tiles_.front().all_bands();
  const std::vector<std::string> bands = file.band_names();
  Terrain terrain{.frame = frame, .drawing_crs = whole_.drawing_crs};
  const auto layer_for = [&](std::size_t i) {
    return std::ranges::count(unwanted, bands[i]) > 0 || bands[i] == "elevation"
               ? nullptr
               : terrain_band(terrain, bands[i]);
  };
  for (std::size_t i = 0; i < bands.size(); ++i)
    work.shared_bytes += i == 0 || layer_for(i) != nullptr ? sizeof(float) : 0;
  plan_memory(frame.cells(), frame.cell_size, work);
  terrain.elevation = read_heights(tiles_, frame, "");
  for (std::size_t i = 0; i < bands.size(); ++i) {
    Grid<float>* layer = layer_for(i);
    if (layer == nullptr) continue;
    *layer = file.read(frame, i, Raster::Resampling::kAverage);
    if (layer != &terrain.friction)
      parallel_rows(layer->height(), [&](int y) {
        for (float& value : layer->row(y)) value = std::isnan(value) ? 0 : value;
      });
  }
  require_ground(terrain, path_);
  if (!ours_) note_any_sea(terrain, path_);
  return terrain;
}

Terrain TerrainFile::load_to_draw(const Frame& frame) const {
  TerrainFile smaller = *this;
  // Another's file may have fill values, which would spoil a mean.
  for (Raster& tile : smaller.tiles_)
    tile = tile.coarser(
        frame, static_cast<int>(std::lround(frame.cell_size / whole_.frame.cell_size)), ours_);
  return smaller.load(frame, {kGridBytes, 0},
                      {"friction", "crossing", "river_width", "river_place"});
}

std::vector<Gully> TerrainFile::gullies(const Terrain& loaded, const Box& box,
                                        double most_cells) const {
  const Frame frame = drainage_frame(whole_.frame, box, most_cells);
  const Box wanted = box.overlap(whole_.frame.box());
  const Box held = loaded.frame.box().grown(loaded.frame.cell_size);
  if (frame.cells() == 0 || (held.contains(wanted.low) && held.contains(wanted.high)))
    return find_gullies(loaded, box, most_cells);
  return find_gullies(load(frame, {}, {"vegetation", "friction", "crossing", "settlement"}), box,
                      most_cells);
}

Terrain TerrainFile::load_friction(const Frame& frame, Footprint work) const {
  Terrain terrain{frame};
  work.shared_bytes += 2 * sizeof(float);
  plan_memory(frame.cells(), frame.cell_size, work);
  terrain.friction = read_friction_raster(path_, frame);
  terrain.elevation =
      tabulate(frame, [&](Cell c) { return std::isfinite(terrain.friction[c]) ? 0 : kNoData; });
  require_ground(terrain, path_);
  return terrain;
}

}  // namespace wend
