#include "fetch/rasters.hpp"

#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/report.hpp"
#include "io/crs.hpp"
#include "io/raster.hpp"

namespace wend {

namespace {
/// Empty cells over a box, in step with a point.
FetchedRaster blank_over(const Box& box, Point anchor, double cell, const std::string& crs) {
  const Point first{std::floor((box.low.x - anchor.x) / cell),
                    std::ceil((box.high.y - anchor.y) / cell)};
  const Point size{std::ceil((box.high.x - anchor.x) / cell) - first.x,
                   first.y - std::floor((box.low.y - anchor.y) / cell)};
  if (!(size.x * size.y * sizeof(float) <= available_memory() / 2))
    throw Error(
        "{:.0f} x {:.0f} cells are over the limit of half the available memory; use a smaller box, "
        "or for cover a `resolution`",
        size.x, size.y);
  const Frame frame{static_cast<int>(size.x), static_cast<int>(size.y), anchor + first * cell, cell,
                    crs};
  return {frame, frame.grid(kNoData)};
}
}  // namespace

std::optional<std::string> fetch_tile(const std::string& url, const std::string& extension,
                                      const Providers& providers) {
  const auto check = [](const std::string& path) {
    const Raster tile = Raster::open(path).front();
    if (tile.crs().empty()) throw Error("it has no CRS");
    std::vector<float> last_row(tile.width());
    tile.read_window(0, {0, tile.height() - 1}, {tile.width(), 1}, last_row.data());
  };
  return download({url, extension, check, "", true}, providers.download);
}

FetchedRaster fetch_cover(const Box& box, int cells_a_degree, const Providers& providers) {
  constexpr int kTileDegrees = 3;
  const auto corner = [](double degrees) {
    return kTileDegrees * static_cast<int>(std::floor(degrees / kTileDegrees));
  };
  FetchedRaster cover = blank_over(box, {}, 1.0 / cells_a_degree, to_wkt(kLonLat));
  bool any = false;
  for (int south = corner(box.low.y); south < box.high.y; south += kTileDegrees)
    for (int x = corner(box.low.x); x < box.high.x; x += kTileDegrees) {
      const int west = x >= 180 ? x - 360 : x;
      const auto path = fetch_tile(
          fmt::format("{}/ESA_WorldCover_10m_2021_v200_{}{:02}{}{:03}_Map.tif", providers.cover,
                      south < 0 ? 'S' : 'N', std::abs(south), west < 0 ? 'W' : 'E', std::abs(west)),
          ".tif", providers);
      if (!path) {
        note("there is no tile of cover at {}, {}; it is left as nodata", west, south);
        continue;
      }
      Frame shifted = cover.frame;
      shifted.top_left.x -= x - west;
      Raster::open(*path).front().paint(cover.values, shifted, 0, Raster::Resampling::kMode);
      any = true;
    }
  if (!any)
    throw Error("no tile of cover meets the box: it is all ocean, or its order is not W,S,E,N");
  std::ranges::replace(cover.values, 0.0F, kNoData);
  return cover;
}

FetchedRaster fetch_people(const Box& box, const Providers& providers) {
  constexpr const char* kProduct = "GHS_POP_E2025_GLOBE_R2023A_54009_100";
  constexpr Point kFirstCorner{-18'041'000, 9'000'000};
  constexpr double kTileM = 1e6;
  if (box.high.x > 180)
    throw UsageError("the people's grid is cut at the 180th meridian; fetch each side apart");
  const std::string mollweide = to_wkt("ESRI:54009");
  const Box metres = Transform(kLonLat, mollweide)(box);
  const Frame tiles{0, 0, kFirstCorner, kTileM, mollweide};
  const Cell first = tiles.cell_at({metres.low.x, metres.high.y});
  const Cell last = tiles.cell_at({metres.high.x, metres.low.y});
  std::optional<FetchedRaster> people;
  for (int row = first.y + 1; row <= last.y + 1; ++row)
    for (int column = first.x + 1; column <= last.x + 1; ++column) {
      const auto path = fetch_tile(fmt::format("{0}/{1}/V1-0/tiles/{1}_V1_0_R{2}_C{3}.zip",
                                               providers.people, kProduct, row, column),
                                   ".zip", providers);
      if (!path) {
        note("there is no tile of people in row {}, column {}; it is left as nodata", row, column);
        continue;
      }
      const Raster tile = Raster::open(*path).front();
      const std::optional<Frame> own = tile.frame();
      if (!own)
        throw Error("the tile of people in row {}, column {} has no square cells", row, column);
      if (!people) people = blank_over(metres, own->top_left, own->cell_size, tile.crs());
      tile.paint(people->values, people->frame, 0, Raster::Resampling::kNearest);
    }
  if (!people)
    throw Error("no tile of people meets the box: it is all ocean, or its order is not W,S,E,N");
  std::ranges::replace_if(
      people->values, [](float count) { return count < 0; }, kNoData);
  return std::move(*people);
}

}  // namespace wend
