#include "io/raster_output.hpp"

#include <gdal_alg.h>

#include <filesystem>

#include "core/error.hpp"
#include "core/job.hpp"
#include "core/parallel.hpp"
#include "core/preconditions.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/gdal.hpp"
#include "io/ogr.hpp"
#include "io/overviews.hpp"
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

/// A band's values in a rectangle of one picture of a TIFF.
struct Placed {
  Cell picture;  ///< Its size.
  Cell first;
  Cell size;
  std::function<void(int y, std::span<float> row)> fill_row;
};

int parts_in(int cells, int side) { return (cells + side - 1) / side; }

/// Returns the cells of the next overview too, which is `factor` times as coarse; none for zero.
std::pair<Statistics, Placed> write_band(TiffTiles& file, const Placed& band, int factor,
                                         Reduction reduction, Progress* progress) {
  const Cell tiles{parts_in(band.picture.x, kTile), parts_in(band.picture.y, kTile)};
  const Cell first{band.first.x / kTile, band.first.y / kTile};
  const Cell end{parts_in(band.first.x + band.size.x, kTile),
                 parts_in(band.first.y + band.size.y, kTile)};
  auto strip = Grid<float>::unset((end.x - first.x) * kTile, kTile);
  const int rows = std::max(factor, 1);
  const auto smaller = std::make_shared<Grid<float>>(
      factor > 0 ? Grid<float>::unset(strip.width() / factor, (end.y - first.y) * kTile / factor)
                 : Grid<float>());
  const int left = band.first.x - first.x * kTile;
  Statistics all;
  file.fill(first.y * tiles.x, kStoredNoData);
  for (int top = first.y * kTile; top < end.y * kTile; top += kTile) {
    std::vector<Statistics> stocks(kTile);
    parallel_rows(kTile / rows, [&](int block) {
      for (int y = block * rows; y < (block + 1) * rows; ++y) {
        const int own = top + y - band.first.y;
        const int width = own >= 0 && own < band.size.y ? band.size.x : 0;
        std::ranges::fill(strip.row(y).first(left), kNoData);
        std::ranges::fill(strip.row(y).subspan(left + width), kNoData);
        if (width > 0) band.fill_row(own, strip.row(y).subspan(left, width));
      }
      if (factor > 0)
        reduce_rows(strip, block * rows, factor, reduction,
                    smaller->row((top - first.y * kTile) / factor + block));
      for (int y = block * rows; y < (block + 1) * rows; ++y) stocks[y] = take_stock(strip.row(y));
    });
    for (const Statistics& row : stocks) all.add(row);
    file.fill(first.x, kStoredNoData);
    file.write(strip);
    file.fill(tiles.x - end.x, kStoredNoData);
    if (progress != nullptr) progress->advance();
  }
  file.fill((tiles.y - end.y) * tiles.x, kStoredNoData);
  const Cell picture{parts_in(band.picture.x, rows), parts_in(band.picture.y, rows)};
  const Cell corner{first.x * kTile / rows, first.y * kTile / rows};
  return {all.count > 0 ? all : Statistics{0, 0, 0, 0, 1},
          {picture,
           corner,
           {std::min(smaller->width(), picture.x - corner.x),
            std::min(smaller->height(), picture.y - corner.y)},
           [smaller](int y, std::span<float> row) {
             std::copy_n(smaller->row(y).begin(), row.size(), row.begin());
           }}};
}

/// The cells and their overviews.
std::vector<Statistics> write_cells(const std::string& path, const Frame& frame, const Frame& part,
                                    const std::vector<Band>& bands) {
  constexpr int kSmallEnough = 1024;  // Cells along the longer side.
  TiffTiles file(path, frame.width, frame.height, static_cast<int>(bands.size()),
                 job_local<RasterSettings>().compression);
  const Cell first = frame.corner_of(part);
  std::optional<Progress> progress;
  if (part.cells() > kCellsOfLongWork)
    progress.emplace("writing", bands.size() * parts_in(first.y % kTile + part.height, kTile));
  int factor = frame.cells() > kMostCellsWithoutOverviews ? kFirstOverview : 0;
  std::vector<Statistics> statistics(bands.size());
  std::vector<Placed> smaller(bands.size());
  for (std::size_t i = 0; i < bands.size(); ++i)
    std::tie(statistics[i], smaller[i]) = write_band(
        file, {{frame.width, frame.height}, first, {part.width, part.height}, bands[i].fill_row},
        factor, reduction_for(bands[i].name), progress ? &*progress : nullptr);
  while (factor > 0) {
    const Cell size = smaller.front().picture;
    file.start_overview(size.x, size.y);
    factor = std::max(size.x, size.y) > kSmallEnough ? 2 : 0;
    for (std::size_t i = 0; i < bands.size(); ++i)
      smaller[i] =
          write_band(file, smaller[i], factor, reduction_for(bands[i].name), nullptr).second;
  }
  file.close();
  return statistics;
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
  write_part(path, frame, frame, bands, extra);
}

void write_part(const std::string& path, const Frame& frame, const Frame& part,
                const std::vector<Band>& bands, const Metadata& extra) {
  const UsingGdal gdal;
  const std::vector<Statistics> statistics = write_cells(path, frame, part, bands);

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
  auto cells = Grid<std::uint8_t>::unset(frame.width, frame.height);
  raster->AddBand(
      GDT_Byte,
      string_list({fmt::format("DATAPOINTER={}", static_cast<void*>(cells.data()))}).List());
  place(*raster, frame);
  GDALRasterBand* inside = raster->GetRasterBand(1);
  std::vector<float> row(frame.width);
  for (int y = 0; y < frame.height; ++y) {
    band.fill_row(y, row);
    std::ranges::transform(row, cells.row(y).begin(),
                           [most](float value) { return value <= most; });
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
