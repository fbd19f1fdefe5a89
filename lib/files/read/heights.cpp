#include "read/heights.hpp"

#include <atomic>
#include <map>

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/parallel.hpp"
#include "core/preconditions.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/height_map.hpp"
#include "prepare/voids.hpp"
#include "read/tile_overlaps.hpp"
#include "recognise/contents.hpp"
#include "recognise/fills.hpp"
#include "recognise/words.hpp"

namespace wend {
namespace {

constexpr double kDeepestSeaM = -11'100;
constexpr double kLowestLandM = -440;
constexpr double kHighestM = 8900;

struct HeightUnit {
  double metres = 1;
  bool given = false;
};

HeightUnit unit_of(const Raster& tile, const std::string& z_unit) {
  if (tile.joins_colours()) return {};
  const Source file(tile.name());
  if (const std::string given = file.unit.empty() ? z_unit : file.unit; !given.empty()) {
    if (const auto metres = metres_in(given)) return {*metres, true};
    throw UsageError("'{}' is no unit of height; use m, dm, cm, mm, ft or us-ft", given);
  }
  if (const auto declared = tile.height_unit()) return {*declared};
  const double unit = tile.length_unit();
  if (const std::string named = tile.band_info().unit;
      !is_one_of(named, "1 none unknown unspecified elevation height gpm") && !named.empty())
    throw Error(
        "{} is in '{}', which is no unit of height; if it holds heights, give `terrain.z_unit`",
        file.path, named);
  if (unit != 1)
    note(
        "{} names no unit of height, so that of its CRS ({:.4f} m) is assumed; `terrain.z_unit` "
        "overrides this",
        tile.name(), unit);
  return {unit};
}

std::string unit_name(double metres) {
  for (const char* name : {"m", "dm", "cm", "mm", "km", "ft", "us-ft"})
    if (std::abs(metres_in(name).value_or(0) / metres - 1) < 1e-7) return name;
  return fmt::format("{} m", metres);
}

/// The fills of a real DEM. Made terrains and bare height maps may hold anything.
std::vector<float> fills_of(const Raster& tile, Survey& survey, HeightUnit unit, bool is_part) {
  constexpr double kCliffM = 100;
  const Source file(tile.name());
  const bool made = tile.metadata().contains("WEND_FORMAT") || is_local(tile.crs()) ||
                    !file.range.empty() || scale_beside(file.path);
  if (made && file.nodata.empty()) return {};
  std::vector<float> fills =
      find_fills(tile, survey,
                 {kLowestLandM / unit.metres, kHighestM / unit.metres, 3 * kCliffM / unit.metres});
  // Real ground has many heights, and none of it drops a cliff's height to just one.
  for (const float usual : {-99.0F, -1.0F, 0.0F}) {
    if (!file.nodata.empty() || survey.values().size() < 2 || survey.least() != usual ||
        (*std::next(survey.values().begin()) - usual) * unit.metres <= kCliffM)
      continue;
    if (survey.values().size() <= 16 && !is_part) {
      note(
          "{0}: {1} is far below its few other heights, and is kept; if it is nodata, say so with "
          "'|nodata={1}'",
          file.path, usual);
      continue;
    }
    note("{}: {} is far below its other heights, so it is taken as nodata; '|nodata=none' keeps it",
         file.path, usual);
    fills.push_back(usual);
    survey.remove(usual);
  }
  if (!made && !unit.given &&
      (survey.least() * unit.metres < kDeepestSeaM || survey.most() * unit.metres > kHighestM))
    throw Error(
        "{0} has heights from {1:.0f} to {2:.0f} m, which are not possible on Earth; give their "
        "unit with `terrain.z_unit` or '{0}|unit=ft', or a fill value with '|nodata='",
        file.path, survey.least() * unit.metres, survey.most() * unit.metres);
  return fills;
}

/// A bare picture's numbers run from its lowest ground to its highest, whatever those are.
void require_range(const Raster& tile, const Survey& survey, HeightUnit unit) {
  const Raster::BandInfo info = tile.band_info();
  const std::string path = Source(tile.name()).path;
  if (unit.given || !info.whole || !info.unit.empty() || tile.joins_colours() ||
      !is_local(tile.crs()))
    return;
  if (survey.most() > kHighestM)
    throw Error(
        "{} has numbers up to {:.0f}, which are no metres; give the heights of black and white "
        "with `height_range` LOW,HIGH",
        path, survey.most());
  if (is_height_map(path))
    note(
        "{} has no range, so its numbers of {:.0f} to {:.0f} are taken as metres; `height_range` "
        "LOW,HIGH gives the heights of black and white",
        path, survey.least(), survey.most());
}

/// One record for each file.
class HeightRecords {
 public:
  void add(const Raster& tile, const Survey& survey, const std::vector<float>& fills,
           double metres) {
    File& file = files_[Source(tile.name()).path];
    file.tiles.push_back(tile);
    for (const float fill : fills)
      if (std::ranges::count(file.fills, fill) == 0) file.fills.push_back(fill);
    file.input.unit = unit_name(metres);
    file.input.least = std::fmin(file.input.least, survey.least());
    file.input.most = std::fmax(file.input.most, survey.most());
  }

  void record() const {
    for (const auto& [path, file] : files_)
      record_input({path, name_of(Role::kHeights),
                    describe_parts(file.tiles) + describe_fills(file.fills), file.input.unit,
                    file.input.least, file.input.most});
  }

 private:
  struct File {
    std::vector<Raster> tiles;
    std::vector<float> fills;
    Input input;
  };
  std::map<std::string, File> files_;
};

/// Seams lie along the edges of tiles. Those of a VRT are not known, so they may be anywhere.
void close_seams(Grid<float>& heights, const std::vector<Raster>& tiles, const Frame& frame) {
  const double coarsest_m = tiles.front().resolution_m();
  const int widest = 1 + static_cast<int>(std::ceil(3 * coarsest_m / frame.cell_size));
  std::vector<Transform> transforms;
  for (const Raster& tile : tiles) transforms.emplace_back(frame.crs, tile.crs());
  const auto within_a_tile = [&](Cell c) {
    for (std::size_t i = 0; i < tiles.size(); ++i) {
      const Point at = tiles[i].place_of(transforms[i](frame.centre(c)));
      if (!tiles[i].is_mosaic() &&
          Box{{}, {1.0 * tiles[i].width(), 1.0 * tiles[i].height()}}.grown(-2).contains(at))
        return true;
    }
    return false;
  };
  if (const std::size_t wide =
          fill_seams(heights, widest, [&](Cell c) { return !within_a_tile(c); });
      wide > 20 && tiles.size() > 1)
    note("a gap between the tiles is too wide to fill, and nothing passes it; is a tile missing?");
}

}  // namespace

Grid<float> read_heights(const std::vector<Raster>& tiles, const Frame& frame,
                         const std::string& z_unit) {
  require(!tiles.empty(), "no elevation raster is given");
  Grid<float> heights;
  HeightRecords records;
  std::vector<Raster> to_paint;
  std::vector<Raster> without_zeros;
  const bool overlapping = have_collars(tiles, frame);
  keep_datum(tiles);
  std::vector<Raster> in_metres;
  for (Raster tile : tiles) {
    const HeightUnit unit = unit_of(tile, z_unit);
    if (tile.band_info().bits == 8 && !tile.joins_colours() &&
        words::in(lower(tile.part()), words::kMadeFromHeights))
      note("{} is read as heights, though its name and type suggest something else", tile.part());
    const bool as_it_is = heights.empty() && tile.corner_of(frame) && !overlapping;
    if (heights.empty())
      heights = as_it_is ? tile.read(frame, 0, Raster::Resampling::kNearest) : frame.grid(kNoData);
    Survey survey = as_it_is ? Survey(heights) : survey_of(tile, tile.patch_over(frame));
    const std::vector<float> fills =
        fills_of(tile, survey, unit, tiles.size() > 1 || tile.is_mosaic());
    require_range(tile, survey, unit);
    records.add(tile, survey, fills, unit.metres);
    tile.interpret(
        [fills, metres = unit.metres](std::span<float> values) { clean(values, fills, metres); });
    in_metres.push_back(tile);
    if (as_it_is) {
      clean({heights.data(), heights.size()}, fills, unit.metres);
    } else {
      to_paint.push_back(tile);
      std::vector<float> more = fills;
      if (Source(tile.name()).nodata.empty()) more.push_back(0);
      tile.interpret(
          [more, metres = unit.metres](std::span<float> values) { clean(values, more, metres); });
      without_zeros.push_back(std::move(tile));
    }
  }
  Raster::paint_tiles(to_paint, heights, frame, Raster::Resampling::kBilinear);
  if (overlapping)
    Raster::paint_tiles(without_zeros, heights, frame, Raster::Resampling::kBilinear);
  records.record();
  note_steps_between(in_metres, frame);
  if (tiles.size() > 1 || tiles.front().is_mosaic()) close_seams(heights, tiles, frame);
  return heights;
}

void require_ground(const Terrain& terrain, const std::string& name) {
  if (std::ranges::all_of(terrain.elevation, [](float height) { return std::isnan(height); }))
    throw Error(
        "{} leaves no cell with an elevation here; check its nodata, and any boundary and barriers",
        name);
}

void note_any_sea(const Terrain& terrain, const std::string& name) {
  constexpr float kTideM = 3;
  constexpr double kLeastFraction = 0.01;
  constexpr double kLeastKm2 = 25;
  const int stride = 1 + static_cast<int>(std::sqrt(terrain.frame.cells()) / 400);
  double level = 0;
  double land = 0;
  for (Cell c; c.y < terrain.frame.height; c.y += stride)
    for (c.x = 0; c.x < terrain.frame.width; c.x += stride) {
      if (!terrain.dry(c)) continue;
      const float height = terrain.elevation[c];
      bool flat = height >= -kTideM && height < 1;
      if (flat)
        for_each_offset(1, [&](Cell o) {
          flat = flat && !(std::abs(terrain.elevation.get(c + o, height) - height) > 1e-3F);
        });
      ++(flat ? level : land);
    }
  const double km2 = level * std::pow(stride * terrain.frame.cell_size / 1000, 2);
  // Whoever has said where the water is needs no word of a few marshes.
  const double fraction = level / (level + land);
  if (land > 0 && (terrain.water_depth.empty() ? fraction > kLeastFraction || km2 > kLeastKm2
                                               : fraction > 5 * kLeastFraction))
    note(
        "{} has {:.1f} square km of level ground at about 0 m, which counts as land; if it is sea, "
        "close it with `terrain.sea_level`",
        name, km2);
}

}  // namespace wend
