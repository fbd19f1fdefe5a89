#include "read/grid_choice.hpp"

#include "core/error.hpp"
#include "core/preconditions.hpp"
#include "core/report.hpp"
#include "io/crs.hpp"
#include "recognise/contents.hpp"

namespace wend {

namespace {
constexpr double kTrueToScale = 0.01;

/// The box moved by whole turns to lie beside a longitude.
Box beside(const Box& box, double longitude) {
  const Point shift{360 * std::round((longitude - box.centre().x) / 360), 0};
  return {box.low + shift, box.high + shift};
}

double round_to_two_digits(double value) {
  const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
  return std::round(value / unit) * unit;
}

Frame frame_over(const Box& box, Point anchor, double cell_size, const std::string& crs) {
  constexpr double kSlack = 1e-6;
  const double left = std::floor((box.low.x - anchor.x) / cell_size + kSlack);
  const double top = std::ceil((box.high.y - anchor.y) / cell_size - kSlack);
  const double width = std::ceil((box.high.x - anchor.x) / cell_size - kSlack) - left;
  const double height = top - std::floor((box.low.y - anchor.y) / cell_size + kSlack);
  if (!(std::max(width, height) < 1e9)) plan_memory(width * height, cell_size, {kGridBytes, 0});
  if (!(width >= 2 && height >= 2))
    throw Error("a cell size of {} m leaves fewer than 2 x 2 cells; use a smaller one", cell_size);
  return {static_cast<int>(width), static_cast<int>(height), anchor + Point{left, top} * cell_size,
          cell_size, crs};
}

Box box_in(const std::vector<Raster>& tiles, const std::string& crs) {
  Box all;
  for (const Raster& tile : tiles) {
    const Box box = Transform(tile.crs(), crs)(tile.box());
    if (box.empty())
      throw Error("{} lies outside the range of {}; check its CRS", tile.name(), describe_crs(crs));
    all.add(Line{box.low, box.high});
  }
  return all;
}
}  // namespace

std::vector<Raster> open_tiles(const std::vector<std::string>& paths, const GridOptions& options) {
  require(!paths.empty(), "no elevation raster is given");
  std::vector<Raster> tiles;
  for (const std::string& path : paths)
    for (Raster& tile : rasters_for(path, Role::kHeights)) {
      const std::string& assumed =
          options.source_crs.empty() && tile.crs().empty() ? options.crs : options.source_crs;
      if (tile.placed() && !assumed.empty()) {
        tile.assume_crs(to_wkt(assumed));
      } else if (!tile.placed() || tile.crs().empty()) {
        if (options.cell_size_m == 0 || paths.size() > 1)
          throw Error(
              "{} has no CRS; give `terrain.source_crs`, or a `cell_size` if it is a "
              "single bare height map",
              path);
        note("{} has no CRS, so its cells are taken as {} m on a local grid", path,
             options.cell_size_m);
        tile.assume_place(options.crs.empty() ? local_crs() : to_wkt(options.crs),
                          options.cell_size_m);
      }
      tiles.push_back(std::move(tile));
    }
  if (tiles.size() == 1) return tiles;
  // A wildcard takes in what accompanies the tiles. Any other overlap is the user's wish.
  const auto accompanies = [](const Raster& tile) {
    return fit_of(tile.part(), Role::kHeights) < 0;
  };
  if (std::vector<Raster> kept = tiles; std::ranges::any_of(tiles, accompanies)) {
    const std::vector<std::string> outdone = drop_companions(kept, Role::kHeights);
    std::erase_if(tiles, [&](const Raster& tile) {
      const bool drop = accompanies(tile) && std::ranges::count(outdone, tile.part()) > 0;
      if (drop)
        note("{} is left out: by its name it accompanies the heights, and holds none", tile.part());
      return drop;
    });
  }
  std::multimap<double, Raster> by_size;
  for (const Raster& tile : tiles) by_size.emplace(-round_to_two_digits(tile.resolution_m()), tile);
  tiles.clear();
  for (const auto& entry : by_size) tiles.push_back(entry.second);
  return tiles;
}

Box degrees_of(const std::vector<Raster>& tiles) {
  Box all;
  for (const Raster& tile : tiles) {
    Box box = Transform(tile.crs(), kLonLat)(tile.box());
    if (box.empty() || box.low.y < -91 || box.high.y > 91)
      throw Error("the coordinates of {} are not possible in {}; correct its CRS with `source_crs`",
                  tile.name(), describe_crs(tile.crs()));
    if (!all.empty()) box = beside(box, all.centre().x);
    all.add(Line{box.low, box.high});
  }
  return all;
}

std::string drawing_crs_of(const Raster& tile) {
  if (const auto own = tile.metadata().find(kDrawingCrsKey); own != tile.metadata().end())
    return own->second;
  const double unit = metres_per_unit(tile.crs());
  return unit != 0 && unit != 1 ? tile.crs() : "";
}

Frame square_of(const Frame& frame, int cells) {
  const double side_m = frame.cell_size * std::min(frame.width, frame.height);
  if (frame.width != frame.height)
    note(
        "the terrain is {:.0f} by {:.0f} m, so `size` crops it to the {:.0f} m square in its "
        "middle",
        frame.box().width(), frame.box().height(), side_m);
  return {cells, cells, frame.box().centre() + Point{-side_m / 2, side_m / 2}, side_m / cells,
          frame.crs};
}

Frame choose_frame(const std::vector<Raster>& tiles, const GridOptions& options,
                   Box wanted_degrees) {
  require(!tiles.empty(), "no elevation raster is given");
  const Raster& finest = tiles.back();
  std::string crs = options.crs.empty() ? finest.crs() : to_wkt(options.crs);
  if (!options.crs.empty() && !is_metric(crs))
    throw UsageError("{} is not a projection in metres; choose one that is, or leave out `crs`",
                     describe_crs(crs));
  const double error = is_metric(crs) ? scale_error(crs, box_in(tiles, crs)) : kInfinity;
  const bool keep_crs = !options.crs.empty() || error <= kTrueToScale;
  if (keep_crs && error > kTrueToScale)
    note("warning: {} is not true to scale here: lengths are up to {:.1f}% off", describe_crs(crs),
         100 * error);
  const auto own = finest.frame();
  if (keep_crs && own && same_crs(crs, finest.crs()) &&
      (options.cell_size_m == 0 || options.cell_size_m == own->cell_size))
    return tiles.size() == 1 ? *own
                             : frame_over(box_in(tiles, crs), own->top_left, own->cell_size, crs);

  Box degrees = degrees_of(tiles);
  const bool cropped = !wanted_degrees.empty() && wanted_degrees.width() < 180;
  // A raster round the globe has every longitude, whether it counts them from 0 or from -180.
  if (cropped && degrees.width() >= 359.9)
    std::tie(degrees.low.x, degrees.high.x) =
        std::pair(wanted_degrees.low.x, wanted_degrees.high.x);
  if (cropped) {
    const Box common = degrees.overlap(beside(wanted_degrees, degrees.centre().x));
    if (common.empty()) refuse_disjoint("the boundary", wanted_degrees, kLonLat, degrees, kLonLat);
    degrees = common;
  }
  if (!keep_crs) {
    crs = choose_crs(degrees);
    note("chose {}, true to scale within {:.2f}%", describe_crs(crs),
         100 * scale_error(crs, Transform(kLonLat, crs)(degrees)));
  }
  const double cell_size =
      options.cell_size_m > 0 ? options.cell_size_m : round_to_two_digits(finest.resolution_m());
  return frame_over(
      cropped ? Transform(kLonLat, crs)(degrees).grown(cell_size) : box_in(tiles, crs), {},
      cell_size, crs);
}

}  // namespace wend
