#include "io/raster.hpp"

#include "core/job.hpp"
#include "core/parallel.hpp"
#include "core/text.hpp"
#include "core/tile_store.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/gdal.hpp"

namespace wend {

namespace {
/// Without a branch, so that a row is cleaned in vectors.
bool stands_for_nodata(float value) {
  int found = static_cast<int>(std::abs(value) >= 1e30F);
  for (const float usual : {-9999.0F, -99999.0F, -32768.0F, -32767.0F})
    found |= static_cast<int>(value == usual);
  return found != 0;
}

bool has_palette(GDALRasterBand& band) {
  const GDALColorTable* table = band.GetColorTable();
  for (int i = 0; table != nullptr && i < table->GetColorEntryCount(); ++i)
    if (const GDALColorEntry& c = *table->GetColorEntry(i); c.c1 != c.c2 || c.c2 != c.c3)
      return true;
  return band.GetCategoryNames() != nullptr;
}

std::vector<std::string> subdatasets_of(GDALDataset& dataset) {
  std::vector<std::string> names;
  if (dataset.GetRasterCount() > 0) return names;
  while (const char* name = dataset.GetMetadataItem(
             fmt::format("SUBDATASET_{}_NAME", names.size() + 1).c_str(), "SUBDATASETS"))
    names.emplace_back(name);
  return names;
}
}  // namespace

bool is_raster(const std::string& path) {
  const UsingGdal gdal;
  const Source file(path);
  if (has_extension(file.path, {".csv", ".tsv", ".txt"})) return false;
  const auto datasets = open_datasets(file, GDAL_OF_RASTER);
  take_gdal_error();
  return std::ranges::any_of(datasets, [](const GdalDataset& d) {
    return (d->GetRasterCount() > 0 || !subdatasets_of(*d).empty()) &&
           std::string(d->GetDriverName()) != "XYZ";
  });
}

std::optional<double> metres_in(const std::string& unit) {
  const auto words = words_in(lower(unit));
  if (has_one_of(words, "ft foot feet ftus usft footus"))
    return has_one_of(words, "us survey ftus usft footus") ? 1200.0 / 3937 : 0.3048;
  if (words.empty() || unit.find_first_of("/2") != std::string::npos) return {};
  for (const auto& [prefix, metres] :
       {std::pair("", 1.0), {"deci", 0.1}, {"centi", 0.01}, {"milli", 0.001}, {"kilo", 1000.0}})
    if (words[0].starts_with(prefix + std::string("met")) ||
        words[0] == std::string(prefix).substr(0, 1) + "m")
      return metres;
  return has_one_of(words, "masl mamsl") ? std::optional(1.0) : std::nullopt;
}

std::vector<Raster> Raster::open(const std::string& path) {
  const UsingGdal gdal;
  std::vector<Raster> rasters;
  for (GdalDataset& dataset : open_datasets(Source(path), GDAL_OF_RASTER)) {
    const std::string member = CPLGetFilename(dataset->GetDescription());
    for (const std::string& name : subdatasets_of(*dataset))
      if (GdalDataset part{GDALDataset::Open(name.c_str(), GDAL_OF_RASTER)};
          part && part->GetRasterCount() > 0) {
        rasters.push_back(Raster(path, std::move(part)));
        rasters.back().part_ = name.substr(name.find_last_of(":/") + 1);
      }
    if (dataset->GetRasterCount() == 0) continue;
    rasters.push_back(Raster(path, std::move(dataset)));
    rasters.back().part_ = member;
  }
  if (rasters.empty()) check_gdal(false, "read " + path + " as a raster");
  return rasters;
}

Raster::Raster(std::string name, std::shared_ptr<GDALDataset> dataset)
    : name_(std::move(name)),
      dataset_(std::move(dataset)),
      crs_(wkt_of(dataset_->GetSpatialRef())),
      metadata_(metadata_of(*dataset_)),
      placed_(dataset_->GetGeoTransform(affine_.data()) == CE_None),
      is_mosaic_(std::string_view(dataset_->GetDriverName()) == "VRT") {
  take_gdal_error();
}

std::vector<std::string> Raster::band_names() const {
  std::vector<std::string> names(only_ ? 1 : dataset_->GetRasterCount());
  for (std::size_t i = 0; i < names.size(); ++i)
    names[i] = dataset_->GetRasterBand(band_number(i))->GetDescription();
  return names;
}

Raster::BandInfo Raster::band_info(std::size_t band) const {
  const UsingGdal gdal;
  GDALRasterBand& source = *dataset_->GetRasterBand(band_number(band));
  const GDALDataType type = source.GetRasterDataType();
  const GDALColorInterp shows = source.GetColorInterpretation();
  int declared = 0;
  source.GetNoDataValue(&declared);
  BandInfo info{source.GetDescription(),
                source.GetUnitType(),
                GDALGetDataTypeSizeBits(type),
                GDALDataTypeIsInteger(type) != 0,
                shows >= GCI_RedBand && shows <= GCI_BlueBand,
                shows == GCI_AlphaBand,
                has_palette(source),
                declared != 0};
  const auto fill_in = [&](std::string& text, std::initializer_list<const char*> keys) {
    for (const char* key : keys)
      for (const char* value : {source.GetMetadataItem(key), dataset_->GetMetadataItem(key)})
        if (text.empty() && value != nullptr) text = value;
  };
  fill_in(info.name, {"NETCDF_VARNAME", "long_name"});
  fill_in(info.unit, {"units", "unit"});
  info.unit = lower(trim(info.unit));
  const double range = std::ldexp(1, info.bits);
  if (info.whole)
    for (const double limit : GDALDataTypeIsSigned(type) != 0
                                  ? std::vector{-range / 2, range / 2 - 1}
                                  : std::vector{range - 1})
      info.limits.push_back(
          static_cast<float>(static_cast<float>(limit) * source.GetScale() + source.GetOffset()));
  return info;
}

Raster Raster::only_band(std::size_t band) const {
  Raster one = *this;
  one.only_ = band_number(band) - 1;
  return one;
}

int Raster::width() const { return dataset_->GetRasterXSize(); }
int Raster::height() const { return dataset_->GetRasterYSize(); }

Point Raster::position(double column, double row) const {
  return {affine_[0] + column * affine_[1] + row * affine_[2],
          affine_[3] + column * affine_[4] + row * affine_[5]};
}

Point Raster::place_of(Point position) const {
  const Point across{affine_[1], affine_[4]};
  const Point down{affine_[2], affine_[5]};
  const Point way = position - Point{affine_[0], affine_[3]};
  return Point{cross(way, down), cross(across, way)} * (1 / cross(across, down));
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

bool Raster::has_grid(const Frame& frame) const {
  return width() == frame.width && height() == frame.height && corner_of(frame);
}

std::optional<Cell> Raster::corner_of(const Frame& frame) const {
  const auto own = this->frame();
  if (!own || own->cell_size != frame.cell_size) return {};
  const Cell first = own->cell_at(frame.centre({}));
  const bool within = first.x >= 0 && first.y >= 0 && first.x + frame.width <= width() &&
                      first.y + frame.height <= height();
  return within && distance(own->centre(first), frame.centre({})) < 1e-6 * frame.cell_size &&
                 same_crs(crs_, frame.crs)
             ? std::optional(first)
             : std::nullopt;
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

std::string Raster::vertical_datum() const {
  if (const auto own = metadata_.find(kVerticalDatumKey); own != metadata_.end())
    return own->second;
  const UsingGdal gdal;
  const OGRSpatialReference* reference = dataset_->GetSpatialRef();
  if (reference == nullptr) return {};
  if (reference->IsCompound() == 0) return reference->GetAxesCount() == 3 ? "the ellipsoid" : "";
  const char* name = reference->GetAttrValue("VERT_DATUM");
  return name == nullptr || lower(name) == "unknown" ? "" : name;
}

std::optional<double> Raster::height_unit() const {
  const UsingGdal gdal;
  if (const auto metres = metres_in(band_info().unit)) return metres;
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
  heed_cancellation();
  const UsingGdal gdal;
  const std::size_t count = static_cast<std::size_t>(size.x) * size.y;
  if (first.x < 0 || first.x + size.x > width()) {
    const int turn = std::min(width(), static_cast<int>(std::lround(360 / affine_[1])));
    for (int y = 0; y < size.y; ++y)
      for (int x = 0, run = 0; x < size.x; x += run) {
        const int column = ((first.x + x) % turn + turn) % turn;
        run = std::min(size.x - x, turn - column);
        read_window(band, {column, first.y + y}, {run, 1},
                    values + static_cast<std::size_t>(y) * size.x + x, factor);
      }
    return;
  }
  // A TIFF is copied from GDAL's blocks, but another driver may give the address to the system.
  if (std::string_view(dataset_->GetDriverName()) != "GTiff" && TileStore::holds(values)) {
    std::vector<float> row(size.x);
    for (int y = 0; y < size.y; ++y) {
      read_window(band, first + Cell{0, y}, {size.x, 1}, row.data(), factor);
      std::ranges::copy(row, values + static_cast<std::size_t>(y) * size.x);
    }
    return;
  }
  GDALRasterBand& source = *dataset_->GetRasterBand(band_number(band));
  const auto fetch = [&](GDALRasterBand& from, void* into, GDALDataType type) {
    check_gdal(from.RasterIO(GF_Read, first.x, first.y, size.x, size.y, into, size.x, size.y, type,
                             0, 0) == CE_None,
               "read " + name_ + " (is it truncated?)");
  };
  fetch(source, values, GDT_Float32);
  const std::span all(values, count);
  for (int next = 2; colour_code_ && next <= 3; ++next) {
    std::vector<std::uint8_t> digits(count);
    fetch(*dataset_->GetRasterBand(next), digits.data(), GDT_Byte);
    for (std::size_t i = 0; i < count; ++i) all[i] = 256 * all[i] + static_cast<float>(digits[i]);
  }
  int declared = 0;
  const double declared_value = source.GetNoDataValue(&declared);
  const float nodata =
      declared != 0 && !(std::abs(declared_value) >= 1e30 && std::isfinite(declared_value))
          ? static_cast<float>(declared_value)
          : kNoData;
  const float spared = keeps_infinity_ ? std::numeric_limits<float>::infinity() : kNoData;
  for (float& value : all)
    value = static_cast<bool>(
                static_cast<int>(value == nodata) |
                (static_cast<int>(stands_for_nodata(value)) & static_cast<int>(value != spared)))
                ? kNoData
                : value;
  if (const auto [scale, offset] =
          colour_code_.value_or(std::pair(source.GetScale(), source.GetOffset()));
      scale != 1 || offset != 0)
    for (float& value : all) value = static_cast<float>(value * scale + offset);
  if ((source.GetMaskFlags() & GMF_PER_DATASET) != 0) {
    std::vector<std::uint8_t> mask(count);
    fetch(*source.GetMaskBand(), mask.data(), GDT_Byte);
    for (std::size_t i = 0; i < count; ++i)
      if (mask[i] == 0) values[i] = kNoData;
  }
  if (convert_) convert_(all);
  if (factor != 1)
    for (float& value : all) value = static_cast<float>(value * factor);
}

Grid<float> Raster::read(const Frame& frame, std::size_t band, Resampling resampling) const {
  if (const auto first = corner_of(frame))
    return read_own(band, {*first, {frame.width, frame.height}});
  Grid<float> grid = frame.grid(kNoData);
  paint(grid, frame, band, resampling);
  return grid;
}

Grid<float> Raster::read_own(std::size_t band, Patch patch) const {
  const UsingGdal gdal;
  constexpr int kLeastRows = 64;
  Cell block;
  dataset_->GetRasterBand(band_number(band))->GetBlockSize(&block.x, &block.y);
  const int rows = block.y * ((kLeastRows + block.y - 1) / block.y);
  const int above = patch.first.y % rows;
  const std::size_t strips = (above + patch.size.y + rows - 1) / rows;
  auto grid = Grid<float>::unset(patch.size.x, patch.size.y);
  for_each_strip(static_cast<int>(strips), [&](const Raster& own, int strip) {
    const int top = std::max(0, strip * rows - above);
    const int bottom = std::min(patch.size.y, (strip + 1) * rows - above);
    own.read_window(band, patch.first + Cell{0, top}, {patch.size.x, bottom - top},
                    grid.row(top).data());
    own.dataset_->FlushCache();
  });
  return grid;
}

void Raster::for_each_strip(int count, const std::function<void(const Raster&, int)>& read) const {
  if (count < 2 || std::string_view(dataset_->GetDriverName()) != "GTiff") {
    for (int strip = 0; strip < count; ++strip) {
      read(*this, strip);
    }
    return;
  }
  // A dataset serves one thread. A TIFF opens quickly, and any of its blocks can be read alone.
  PerThread<Raster> copies;
  parallel_for(count, [&](std::size_t strip) {
    const UsingGdal gdal;
    Raster& copy = copies.local(*this);
    if (copy.dataset_ == dataset_) {
      GdalDataset own(GDALDataset::Open(dataset_->GetDescription(), GDAL_OF_RASTER));
      check_gdal(own != nullptr, "read " + name_);
      copy.dataset_ = std::move(own);
    }
    read(copy, static_cast<int>(strip));
    copy.dataset_->FlushCache();
  });
}

}  // namespace wend
