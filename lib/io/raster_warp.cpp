// The half of Raster that puts its values on another grid.
#include <gdal_utils.h>

#include "io/crs.hpp"
#include "io/gdal.hpp"
#include "io/raster.hpp"

namespace wend {

namespace {
/// Shows GDAL's warper a band with its values already cleaned, a block at a time.
class CleanDataset : public GDALDataset {
 public:
  CleanDataset(const Raster& raster, Raster::Patch patch, std::array<double, 6> affine,
               std::size_t band, double factor)
      : affine_(affine), reference_(spatial_reference(raster.crs())) {
    affine_[0] = raster.position(patch.first.x, patch.first.y).x;
    affine_[3] = raster.position(patch.first.x, patch.first.y).y;
    nRasterXSize = patch.size.x;
    nRasterYSize = patch.size.y;
    SetBand(1, new Band(raster, patch, band, factor));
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
    Band(const Raster& raster, Raster::Patch patch, std::size_t band, double factor)
        : raster_(raster), patch_(patch), band_(band), factor_(factor) {
      eDataType = GDT_Float32;
      nBlockXSize = patch.size.x;
      nBlockYSize = 16;
    }
    CPLErr IReadBlock(int /*x*/, int y, void* values) override {
      const int top = y * nBlockYSize;
      try {
        raster_.read_window(band_, patch_.first + Cell{0, top},
                            {nBlockXSize, std::min(nBlockYSize, patch_.size.y - top)},
                            static_cast<float*>(values), factor_);
      } catch (const Error& error) {  // Must not unwind through GDAL.
        CPLError(CE_Failure, CPLE_FileIO, "%s", error.what());
        return CE_Failure;
      }
      return CE_None;
    }

   private:
    const Raster& raster_;
    Raster::Patch patch_;
    std::size_t band_;
    double factor_;
  };

  std::array<double, 6> affine_;
  OGRSpatialReference reference_;
};

/// A dataset whose one band is the grid's own memory.
Dataset wrap(Grid<float>& grid, const Frame& frame) {
  Dataset dataset = create_dataset("MEM", "", frame.width, frame.height);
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
  CleanDataset source(*this, patch, affine_, band, factor);
  const Dataset target = wrap(grid, frame);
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
  check_gdal(fine, "resample " + name_);
}

}  // namespace wend
