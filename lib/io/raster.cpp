#include "io/raster.hpp"

#include <gdal_utils.h>

#include "core/parallel.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/gdal.hpp"

namespace wend {

namespace {
bool stands_for_nodata(float value) {
  return !(std::abs(value) < 1e30F) || value == -9999 || value == -99999 || value == -32768 ||
         value == -32767;
}

/// Shows GDAL's warper a band with its values already cleaned, a block at a time.
class CleanDataset : public GDALDataset {
 public:
  CleanDataset(const Raster& raster, const std::array<double, 6>& affine, std::size_t band,
               double factor)
      : affine_(affine), reference_(spatial_reference(raster.crs())) {
    nRasterXSize = raster.width();
    nRasterYSize = raster.height();
    SetBand(1, new Band(raster, band, factor));
  }
  CPLErr GetGeoTransform(double* affine) override {
    std::ranges::copy(affine_, affine);
    return CE_None;
  }
  const OGRSpatialReference* GetSpatialRef() const override { return &reference_; }

 private:
  class Band : public GDALRasterBand {
   public:
    Band(const Raster& raster, std::size_t band, double factor)
        : raster_(raster), band_(band), factor_(factor) {
      eDataType = GDT_Float32;
      nBlockXSize = raster.width();
      nBlockYSize = 16;
    }
    CPLErr IReadBlock(int /*x*/, int y, void* values) override {
      const int top = y * nBlockYSize;
      try {
        raster_.read_window(band_, {0, top},
                            {nBlockXSize, std::min(nBlockYSize, raster_.height() - top)},
                            static_cast<float*>(values), factor_);
      } catch (const Error& error) {  // Must not unwind through GDAL.
        CPLError(CE_Failure, CPLE_FileIO, "%s", error.what());
        return CE_Failure;
      }
      return CE_None;
    }

   private:
    const Raster& raster_;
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

bool is_raster(const std::string& path) {
  if (has_extension(path, {".csv", ".tsv", ".txt"})) return false;
  const auto datasets = open_datasets(path, GDAL_OF_RASTER);
  take_gdal_error();
  return std::ranges::any_of(datasets, [](const Dataset& d) {
    return d->GetRasterCount() > 0 && std::string(d->GetDriverName()) != "XYZ";
  });
}

std::vector<Raster> Raster::open(const std::string& path) {
  std::vector<Raster> rasters;
  for (Dataset& dataset : open_datasets(path, GDAL_OF_RASTER))
    if (dataset->GetRasterCount() > 0) rasters.push_back(Raster(path, std::move(dataset)));
  if (rasters.empty()) check_gdal(false, "read " + path + " as a raster");
  return rasters;
}

Raster::Raster(std::string name, std::shared_ptr<GDALDataset> dataset)
    : name_(std::move(name)),
      dataset_(std::move(dataset)),
      crs_(wkt_of(dataset_->GetSpatialRef())),
      metadata_(metadata_of(*dataset_)),
      placed_(dataset_->GetGeoTransform(affine_.data()) == CE_None) {
  take_gdal_error();
}

std::vector<std::string> Raster::band_names() const {
  std::vector<std::string> names;
  for (const GDALRasterBand* band : dataset_->GetBands())
    names.emplace_back(band->GetDescription());
  return names;
}

int Raster::width() const { return dataset_->GetRasterXSize(); }
int Raster::height() const { return dataset_->GetRasterYSize(); }

Point Raster::position(double column, double row) const {
  return {affine_[0] + column * affine_[1] + row * affine_[2],
          affine_[3] + column * affine_[4] + row * affine_[5]};
}

Box Raster::box() const {
  return bounds(Line{position(0, 0), position(width(), 0), position(0, height()),
                     position(width(), height())});
}

std::optional<Frame> Raster::frame() const {
  if (affine_[2] != 0 || affine_[4] != 0 || affine_[1] <= 0 ||
      std::abs(affine_[1] + affine_[5]) > 1e-7 * affine_[1])
    return {};
  return Frame{width(), height(), position(0, 0), affine_[1], crs_};
}

double Raster::resolution_m() const {
  const Point middle = Transform(crs_, kLonLat)(box().centre());
  const Transform to_ground(
      crs_, fmt::format("+proj=aeqd +lon_0={} +lat_0={} +datum=WGS84", middle.x, middle.y));
  const auto at = [&](int x, int y) {
    return to_ground(position(width() / 2.0 + x, height() / 2.0 + y));
  };
  return std::sqrt(std::abs(cross(at(1, 0) - at(0, 0), at(0, 1) - at(0, 0))));
}

std::optional<double> Raster::height_unit() const {
  const std::string unit = lower(dataset_->GetRasterBand(1)->GetUnitType());
  if (unit == "m" || unit.starts_with("met")) return 1;
  if (unit == "cm") return 0.01;
  if (unit.find("ft") != std::string::npos || unit.find("foot") != std::string::npos ||
      unit.find("feet") != std::string::npos)
    return unit.find("us") != std::string::npos ? 1200.0 / 3937 : 0.3048;
  const OGRSpatialReference* reference = dataset_->GetSpatialRef();
  if (reference != nullptr && reference->IsCompound() != 0)
    return reference->GetTargetLinearUnits("VERT_CS");
  return {};
}

double Raster::length_unit() const {
  const OGRSpatialReference reference = spatial_reference(crs_);
  return reference.IsProjected() != 0 ? reference.GetLinearUnits() : 1;
}

void Raster::assume_place(const std::string& crs, double cell_size) {
  crs_ = crs;
  affine_ = {0, cell_size, 0, height() * cell_size, 0, -cell_size};
  placed_ = true;
}

void Raster::read_window(std::size_t band, Cell first, Cell size, float* values,
                         double factor) const {
  GDALRasterBand& source = *dataset_->GetRasterBand(static_cast<int>(band) + 1);
  const auto fetch = [&](GDALRasterBand& from, void* into, GDALDataType type) {
    check_gdal(from.RasterIO(GF_Read, first.x, first.y, size.x, size.y, into, size.x, size.y, type,
                             0, 0) == CE_None,
               "read " + name_ + " (is it truncated?)");
  };
  fetch(source, values, GDT_Float32);
  const std::size_t count = static_cast<std::size_t>(size.x) * size.y;
  int declared = 0;
  const double declared_value = source.GetNoDataValue(&declared);
  const float nodata = declared != 0 && std::abs(declared_value) < 1e30
                           ? static_cast<float>(declared_value)
                           : kNoData;
  const double scale = source.GetScale() * factor;
  const double offset = source.GetOffset() * factor;
  for (float& value : std::span(values, count))
    value = value == nodata || stands_for_nodata(value)
                ? kNoData
                : static_cast<float>(value * scale + offset);
  if ((source.GetMaskFlags() & GMF_PER_DATASET) == 0) return;
  std::vector<std::uint8_t> mask(count);
  fetch(*source.GetMaskBand(), mask.data(), GDT_Byte);
  for (std::size_t i = 0; i < count; ++i)
    if (mask[i] == 0) values[i] = kNoData;
}

void Raster::paint(Grid<float>& grid, const Frame& frame, std::size_t band, Resampling resampling,
                   double factor) const {
  CleanDataset source(*this, affine_, band, factor);
  const Dataset target = wrap(grid, frame);
  constexpr std::array<const char*, 3> kNames{"bilinear", "average", "max"};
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

Grid<float> Raster::read(const Frame& frame, std::size_t band, Resampling resampling) const {
  const auto own = this->frame();
  if (own && own->width == frame.width && own->height == frame.height &&
      own->top_left == frame.top_left && own->cell_size == frame.cell_size &&
      same_crs(crs_, frame.crs))
    return read_whole(band);
  Grid<float> grid = frame.grid(kNoData);
  paint(grid, frame, band, resampling);
  return grid;
}

Grid<float> Raster::read_whole(std::size_t band) const {
  constexpr int kLeastRows = 64;
  Cell block;
  dataset_->GetRasterBand(static_cast<int>(band) + 1)->GetBlockSize(&block.x, &block.y);
  const int rows = block.y * ((kLeastRows + block.y - 1) / block.y);
  const std::size_t strips = (height() + rows - 1) / rows;
  auto grid = Grid<float>::unset(width(), height());
  const auto read_strip = [&](const Raster& source, std::size_t strip) {
    const int top = static_cast<int>(strip) * rows;
    source.read_window(band, {0, top}, {width(), std::min(rows, height() - top)},
                       grid.row(top).data());
    source.dataset_->FlushCache();
  };
  if (std::string_view(dataset_->GetDriverName()) != "GTiff") {
    for (std::size_t strip = 0; strip < strips; ++strip) read_strip(*this, strip);
    return grid;
  }
  // A dataset serves one thread. A TIFF opens quickly, and any of its blocks can be read alone.
  PerThread<Raster> copies;
  parallel_for(strips, [&](std::size_t strip) {
    Raster& copy = copies.local(*this);
    if (copy.dataset_ == dataset_) {
      Dataset own(GDALDataset::Open(dataset_->GetDescription(), GDAL_OF_RASTER));
      check_gdal(own != nullptr, "read " + name_);
      copy.dataset_ = std::move(own);
    }
    read_strip(copy, strip);
  });
  return grid;
}

}  // namespace wend
