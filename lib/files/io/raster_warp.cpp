// The half of Raster that puts its values on another grid.
#include <gdal_utils.h>

#include <climits>
#include <cstring>

#include "io/crs.hpp"
#include "io/gdal.hpp"
#include "io/raster.hpp"

namespace wend {

namespace {
/// Fills a rectangle of cells, given its first one and its size.
using Reader = std::function<void(Cell, Cell, float*)>;

Cell least(Cell a, Cell b) { return {std::min(a.x, b.x), std::min(a.y, b.y)}; }
Cell most(Cell a, Cell b) { return {std::max(a.x, b.x), std::max(a.y, b.y)}; }

/// Shows GDAL's warper a band with its values already cleaned, a block at a time.
class CleanDataset : public GDALDataset {
 public:
  CleanDataset(const Raster& raster, Raster::Patch patch, std::array<double, 6> affine, Reader read)
      : affine_(affine), reference_(spatial_reference(raster.crs())) {
    affine_[0] = raster.position(patch.first.x, patch.first.y).x;
    affine_[3] = raster.position(patch.first.x, patch.first.y).y;
    nRasterXSize = patch.size.x;
    nRasterYSize = patch.size.y;
    SetBand(1, new Band(patch, std::move(read)));
  }
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 12, 0)
  CPLErr GetGeoTransform(GDALGeoTransform& affine) const override {
    affine = GDALGeoTransform(affine_.data());
    return CE_None;
  }
#else
  CPLErr GetGeoTransform(double* affine) override {
    std::ranges::copy(affine_, affine);
    return CE_None;
  }
#endif
  const OGRSpatialReference* GetSpatialRef() const override { return &reference_; }

 private:
  class Band : public GDALRasterBand {
   public:
    Band(Raster::Patch patch, Reader read) : patch_(patch), read_(std::move(read)) {
      eDataType = GDT_Float32;
      // The warper works in squares, and would read whole rows again for each.
      constexpr int kWidestBlock = 2048;
      nBlockXSize = std::min(patch.size.x, kWidestBlock);
      nBlockYSize = 16;
    }
    CPLErr IReadBlock(int x, int y, void* values) override {
      const Cell first{x * nBlockXSize, y * nBlockYSize};
      const Cell size = least({nBlockXSize, nBlockYSize}, patch_.size - first);
      auto* const block = static_cast<float*>(values);
      try {
        read_(patch_.first + first, size, block);
        for (std::ptrdiff_t row = size.y - 1; row > 0 && size.x < nBlockXSize; --row)
          std::memmove(block + row * nBlockXSize, block + row * size.x, sizeof(float) * size.x);
      } catch (const std::exception& error) {  // Must not unwind through GDAL.
        CPLError(CE_Failure, CPLE_FileIO, "%s", error.what());
        return CE_Failure;
      }
      return CE_None;
    }

   private:
    Raster::Patch patch_;
    Reader read_;
  };

  std::array<double, 6> affine_;
  OGRSpatialReference reference_;
};

/// A dataset whose one band is the grid's own memory.
GdalDataset wrap(Grid<float>& grid, const Frame& frame) {
  GdalDataset dataset = create_dataset("MEM", "", frame.width, frame.height);
  dataset->AddBand(
      GDT_Float32,
      string_list({fmt::format("DATAPOINTER={}", static_cast<void*>(grid.data()))}).List());
  std::array<double, 6> affine{frame.top_left.x, frame.cell_size, 0, frame.top_left.y, 0,
                               -frame.cell_size};
  dataset->SetGeoTransform(affine.data());
  const OGRSpatialReference reference = spatial_reference(frame.crs);
  dataset->SetSpatialRef(&reference);
  return dataset;
}

void warp(CleanDataset& source, const std::string& name, Grid<float>& grid, const Frame& frame,
          Raster::Resampling resampling) {
  const UsingGdal gdal;
  const GdalDataset target = wrap(grid, frame);
  constexpr std::array<const char*, 6> kNames{"bilinear", "average", "max", "min", "mode", "near"};
  const std::unique_ptr<GDALWarpAppOptions, decltype(&GDALWarpAppOptionsFree)> options(
      GDALWarpAppOptionsNew(
          string_list({"-r", kNames.at(static_cast<std::size_t>(resampling)), "-srcnodata", "nan",
                       "-dstnodata", "nan", "-et", "0.01", "-wm", "48"})
              .List(),
          nullptr),
      GDALWarpAppOptionsFree);
  GDALDatasetH handle = &source;
  const bool fine = GDALWarp(nullptr, target.get(), 1, &handle, options.get(), nullptr) != nullptr;
  if (fine) take_gdal_error();  // Points beyond a projection's reach are reported, and do no harm.
  check_gdal(fine, "resample " + name);
}

/// A rectangle of the lattice on which each tile has its offset. Later tiles lie on top.
void read_across(std::span<const std::pair<const Raster*, Cell>> tiles, Cell first, Cell size,
                 float* values) {
  std::fill_n(values, static_cast<std::size_t>(size.x) * size.y, kNoData);
  for (const auto& [tile, offset] : tiles) {
    const Cell low = most(first, offset);
    const Cell shared = least(first + size, offset + Cell{tile->width(), tile->height()}) - low;
    if (shared.x <= 0 || shared.y <= 0) continue;
    Grid<float> part(shared.x, shared.y);
    tile->read_window(0, low - offset, shared, part.data());
    const Cell shift = low - first;
    part.for_each_cell([&](Cell c) {
      if (!std::isnan(part[c]))
        values[static_cast<std::size_t>(c.y + shift.y) * size.x + c.x + shift.x] = part[c];
    });
  }
}
}  // namespace

bool Raster::spans_the_globe() const {
  return affine_[2] == 0 && affine_[4] == 0 && affine_[1] > 0 &&
         (width() + 0.01) * affine_[1] >= 360 && width() * affine_[1] < 400 &&
         spatial_reference(crs_).IsGeographic() != 0;
}

Raster::Patch Raster::patch_over(const Frame& frame) const {
  Box near = Transform(frame.crs, crs_)(frame.box().grown(2 * frame.cell_size));
  const Patch whole{{}, {width(), height()}};
  if (near.empty()) return whole;  // No point of the frame's lattice has an image, but a cell may.
  if (spatial_reference(crs_).IsGeographic() != 0) {
    const Point turns{360 * std::round((box().centre().x - near.centre().x) / 360), 0};
    near = {near.low + turns, near.high + turns};
    if (near.width() > 180)
      near = {{box().low.x, near.low.y - 10}, {box().high.x, near.high.y + 10}};
  }
  Box cells;
  const Polygon outline = near.outline();
  for (const Point corner : outline.front()) cells.add(place_of(corner));
  const Box own{{}, {1.0 * width(), 1.0 * height()}};
  const bool wraps = spans_the_globe() && cells.width() < width() / 2.0;
  const Box limits = wraps ? Box{{-kInfinity, 0}, {kInfinity, own.high.y}} : own;
  if (cells.overlap(limits).empty()) return {};
  cells = cells.grown(3 + 0.01 * std::max(cells.width(), cells.height())).overlap(limits);
  const Cell first{static_cast<int>(std::floor(cells.low.x)), static_cast<int>(cells.low.y)};
  return {first, Cell{static_cast<int>(std::ceil(cells.high.x)),
                      static_cast<int>(std::ceil(cells.high.y))} -
                     first};
}

void Raster::paint(Grid<float>& grid, const Frame& frame, std::size_t band, Resampling resampling,
                   double factor) const {
  const Patch patch = patch_over(frame);
  if (patch.empty()) return;
  CleanDataset source(*this, patch, affine_, [&](Cell first, Cell size, float* values) {
    read_window(band, first, size, values, factor);
  });
  warp(source, name_, grid, frame, resampling);
}

Raster Raster::coarser(const Frame& frame, int factor, bool smooth) const {
  const UsingGdal gdal;
  const Frame fine{frame.width * factor, frame.height * factor, frame.top_left,
                   frame.cell_size / factor, frame.crs};
  const auto corner = corner_of(fine);
  const Patch patch = corner ? Patch{*corner, {fine.width, fine.height}} : patch_over(frame);
  const Cell size{patch.size.x / factor, patch.size.y / factor};
  if (factor == 1 || size.x < 2 || size.y < 2 || patch.first.x < 0 ||
      patch.first.x + patch.size.x > width())
    return *this;
  std::vector<std::string> words{
      "-of", "VRT", "-r",
      smooth && dataset_->GetRasterBand(1)->GetOverviewCount() == 0 ? "average" : "nearest",
      "-srcwin"};
  for (const int number : {patch.first.x, patch.first.y, size.x * factor, size.y * factor})
    words.push_back(std::to_string(number));
  words.insert(words.end(), {"-outsize", std::to_string(size.x), std::to_string(size.y)});
  const std::unique_ptr<GDALTranslateOptions, decltype(&GDALTranslateOptionsFree)> options(
      GDALTranslateOptionsNew(string_list(words).List(), nullptr), GDALTranslateOptionsFree);
  GDALDatasetH view = GDALTranslate("", dataset_.get(), options.get(), nullptr);
  check_gdal(view != nullptr, "read " + name_);
  Raster smaller = *this;
  smaller.dataset_.reset(GDALDataset::FromHandle(view),
                         [source = dataset_](GDALDataset* own) { GDALClose(own); });
  const Point start = position(patch.first.x, patch.first.y);
  smaller.affine_ = {start.x, factor * affine_[1], factor * affine_[2],
                     start.y, factor * affine_[4], factor * affine_[5]};
  return smaller;
}

std::optional<Cell> Raster::offset_of(const Raster& other) const {
  constexpr double kSlackCells = 0.01;
  if (other.crs_ != crs_ || spans_the_globe() || other.spans_the_globe()) return {};
  const Point start = place_of(other.position(0, 0));
  const Point whole{std::round(start.x), std::round(start.y)};
  for (const Point corner :
       {Point{}, Point{1.0 * other.width(), 0}, Point{0, 1.0 * other.height()}})
    if (!(distance(place_of(other.position(corner.x, corner.y)), whole + corner) < kSlackCells))
      return {};
  if (norm(whole) > 1e8) return {};
  return Cell{static_cast<int>(whole.x), static_cast<int>(whole.y)};
}

void Raster::paint_tiles(std::span<const Raster> tiles, Grid<float>& grid, const Frame& frame,
                         Resampling resampling) {
  while (!tiles.empty()) {
    const Raster& lead = tiles.front();
    std::vector<std::pair<const Raster*, Cell>> group;
    Cell low{INT_MAX, INT_MAX};
    Cell high{INT_MIN, INT_MIN};
    for (const Raster& tile : tiles) {
      const auto offset = lead.offset_of(tile);
      if (!offset) break;
      group.emplace_back(&tile, *offset);
      if (const Patch own = tile.patch_over(frame); !own.empty()) {
        low = least(low, own.first + *offset);
        high = most(high, own.first + *offset + own.size);
      }
    }
    tiles = tiles.subspan(std::max<std::size_t>(1, group.size()));
    if (group.size() <= 1) {
      lead.paint(grid, frame, 0, resampling);
    } else if (low.x < high.x) {
      CleanDataset source(
          lead, {low, high - low}, lead.affine_,
          [&](Cell first, Cell size, float* values) { read_across(group, first, size, values); });
      warp(source, lead.name_, grid, frame, resampling);
    }
  }
}

}  // namespace wend
