#include "io/raster_output.hpp"

#include <gdal_alg.h>

#include <filesystem>

#include "core/error.hpp"
#include "core/job.hpp"
#include "core/parallel.hpp"
#include "core/preconditions.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/gdal.hpp"
#include "io/ogr.hpp"
#include "io/tiff_tiles.hpp"
#include "style/qml.hpp"

namespace wend {

namespace {
constexpr float kStoredNoData = -9999;
constexpr int kTile = TiffTiles::kSide;

struct RasterSettings {
  Compression compression = Compression::kDeflate;
};

struct Statistics {
  double least = kInfinity;
  double most = -kInfinity;
  double sum = 0;
  double squares = 0;
  double count = 0;

  void add(const Statistics& other) {
    *this = {std::min(least, other.least), std::max(most, other.most), sum + other.sum,
             squares + other.squares, count + other.count};
  }
};

/// Also puts the stored value in place of kNoData.
Statistics take_stock(std::span<float> row) {
  // Several running sums, and no branch, so that it runs in vectors.
  constexpr std::size_t kLanes = 8;
  constexpr float kHuge = std::numeric_limits<float>::infinity();
  std::array<float, kLanes> least{};
  std::array<float, kLanes> most{};
  std::array<double, kLanes> sums{};
  std::array<double, kLanes> squares{};
  std::array<int, kLanes> counts{};
  least.fill(kHuge);
  most.fill(-kHuge);
  const auto take = [&](float& value, std::size_t lane) {
    const bool known = !std::isnan(value);
    const double amount = known ? value : 0;
    least[lane] = value < least[lane] ? value : least[lane];
    most[lane] = value > most[lane] ? value : most[lane];
    sums[lane] += amount;
    squares[lane] += amount * amount;
    counts[lane] += known ? 1 : 0;
    value = known ? value : kStoredNoData;
  };
  std::size_t i = 0;
  for (; i + kLanes <= row.size(); i += kLanes)
    for (std::size_t lane = 0; lane < kLanes; ++lane) take(row[i + lane], lane);
  for (; i < row.size(); ++i) take(row[i], 0);
  Statistics all;
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    all.add({least[lane], most[lane], sums[lane], squares[lane], 1.0 * counts[lane]});
  return all;
}

void place(GDALDataset& dataset, const Frame& frame) {
  std::array<double, 6> affine{frame.top_left.x, frame.cell_size, 0, frame.top_left.y, 0,
                               -frame.cell_size};
  dataset.SetGeoTransform(affine.data());
}

Statistics write_band(TiffTiles& file, const Frame& frame, const Band& band) {
  const int tiles = (frame.width + kTile - 1) / kTile;
  Grid<float> strip(tiles * kTile, kTile, kStoredNoData);

  Statistics all;
  for (int top = 0; top < frame.height; top += kTile) {
    std::vector<Statistics> rows(std::min(kTile, frame.height - top));
    parallel_rows(static_cast<int>(rows.size()), [&](int y) {
      const auto row = strip.row(y).first(frame.width);
      band.fill_row(top + y, row);
      rows[y] = take_stock(row);
    });
    for (const Statistics& row : rows) all.add(row);
    file.write(strip);
  }
  return all.count > 0 ? all : Statistics{0, 0, 0, 0, 1};
}
}  // namespace

Band::Band(std::string title, const Grid<float>& grid)
    : name(std::move(title)), fill_row([&grid](int y, std::span<float> row) {
        require(y < grid.height() && std::ssize(row) == grid.width(),
                "a grid has another size than its frame");
        std::ranges::copy(grid.row(y), row.begin());
      }) {}

void set_compression(const std::string& name) {
  if (!is_one_of(name, "deflate zstd none"))
    throw UsageError("'{}' is no compression; use deflate, zstd or none", name);
  job_local<RasterSettings>().compression = name == "deflate" ? Compression::kDeflate
                                            : name == "zstd"  ? Compression::kZstd
                                                              : Compression::kNone;
}

void write_raster(const std::string& path, const Frame& frame, const std::vector<Band>& bands) {
  write_raster(path, frame, bands, {});
}

void write_raster(const std::string& path, const Frame& frame, const std::vector<Band>& bands,
                  const Metadata& extra) {
  const UsingGdal gdal;
  TiffTiles file(path, frame.width, frame.height, static_cast<int>(bands.size()),
                 job_local<RasterSettings>().compression);
  std::vector<Statistics> statistics;
  statistics.reserve(bands.size());
  for (const Band& band : bands) statistics.push_back(write_band(file, frame, band));
  file.close();

  take_gdal_error();
  const std::array<const char*, 2> driver{"GTiff", nullptr};
  const std::array<const char*, 1> no_companions{};
  GdalDataset dataset(GDALDataset::Open(path.c_str(), GDAL_OF_RASTER | GDAL_OF_UPDATE,
                                        driver.data(), nullptr, no_companions.data()));
  check_gdal(dataset != nullptr, "write " + path);
  add_metadata(*dataset, provenance());
  place(*dataset, frame);
  const OGRSpatialReference reference = spatial_reference(frame.crs);
  dataset->SetSpatialRef(&reference);
  add_metadata(*dataset, extra);
  std::vector<std::string> names;
  for (GDALRasterBand* target : dataset->GetBands()) {
    names.push_back(bands[names.size()].name);
    target->SetDescription(names.back().c_str());
    target->SetNoDataValue(kStoredNoData);
    target->SetUnitType(names.back() == "elevation" ? "m" : bands[names.size() - 1].unit.c_str());
  }
  for (std::size_t i = 0; i < bands.size(); ++i) {
    GDALRasterBand& target = *dataset->GetRasterBand(static_cast<int>(i) + 1);
    const Statistics& s = statistics[i];
    const double mean = s.sum / s.count;
    target.SetStatistics(s.least, s.most, mean,
                         std::sqrt(std::max(0.0, s.squares / s.count - mean * mean)));
    if (i == band_to_show(names))
      write_file(std::filesystem::path(path).replace_extension(".qml"),
                 qml(qgis_renderer(ramp_of(names[i], s.least, s.most, bands[i].unit), i)));
  }
  finish(std::move(dataset), path);
}

Area region_of(const Frame& frame, const Band& band, float most) {
  const UsingGdal gdal;
  const GdalDataset raster = create_dataset("MEM", "", frame.width, frame.height);
  raster->AddBand(GDT_Byte);
  place(*raster, frame);
  GDALRasterBand* inside = raster->GetRasterBand(1);
  std::vector<float> row(frame.width);
  for (int y = 0; y < frame.height; ++y) {
    band.fill_row(y, row);
    for (float& value : row) value = value <= most ? 1 : 0;
    check_gdal(inside->RasterIO(GF_Write, 0, y, frame.width, 1, row.data(), frame.width, 1,
                                GDT_Float32, 0, 0) == CE_None,
               "outline " + band.name);
  }
  const GdalDataset vectors =
      create_dataset(GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 11, 0) ? "MEM" : "Memory", "");
  OGRLayer* layer = vectors->CreateLayer("region");
  check_gdal(GDALPolygonize(inside, inside, layer, -1, nullptr, nullptr, nullptr) == CE_None,
             "outline " + band.name);
  Feature all;
  for (const auto& feature : *layer) add_geometry(*feature->GetGeometryRef(), all);
  return all.polygons;
}

}  // namespace wend
