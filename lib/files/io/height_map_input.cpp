#include "io/height_map_input.hpp"

#include <cstring>

#include "core/credits.hpp"
#include "core/memory.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/height_map.hpp"

namespace wend {
namespace {

struct Numbers {
  Cell size;
  int bits = 16;
  std::vector<std::uint16_t> values{};
};

/// Without its size, a bare file must be square. No square is twice another, so that gives its
/// bits.
Cell size_of(const Source& source, const std::optional<MapScale>& scale, std::size_t bytes) {
  if (!source.size.empty()) {
    const std::vector<double> sides =
        to_numbers(join(split(lower(source.size), 'x'), ","), 2, "WIDTHxHEIGHT");
    return {static_cast<int>(std::clamp(sides[0], 0.0, 1e6)),
            static_cast<int>(std::clamp(sides[1], 0.0, 1e6))};
  }
  if (scale) return {scale->frame.width, scale->frame.height};
  for (const std::size_t each : {2, 1})
    if (const auto side = static_cast<std::size_t>(std::sqrt(bytes / each));
        side > 1 && side * side * each == bytes &&
        (each == 2 || !has_extension(source.path, {".r16"})))
      return {static_cast<int>(side), static_cast<int>(side)};
  throw Error(
      "{0} has {1} bytes, which make no square height map; give its size, as in "
      "'{0}|size=1025x513'",
      source.path, bytes);
}

/// Ground is smooth, and in the wrong order its bytes are noise.
bool is_big_endian(const std::vector<std::uint16_t>& values) {
  const auto swapped = [](std::uint16_t value) { return (value >> 8) + ((value & 0xff) << 8); };
  double own = 0;
  double other = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    own += std::abs(values[i] - values[i - 1]);
    other += std::abs(swapped(values[i]) - swapped(values[i - 1]));
  }
  constexpr double kNoise = 4000;  // A step between cells, of 65,535.
  return own > 4 * other && own > kNoise * static_cast<double>(values.size());
}

/// A square of 32-bit floats has as many bytes as a square of 8 bits, and is noise if read so.
bool holds_floats(const std::string& bytes) {
  constexpr double kNoise = 25;  // A step between bytes.
  double steps = 0;
  double strides = 0;
  for (std::size_t i = 7; i < bytes.size(); i += 4) {
    const auto at = [&](std::size_t back) { return static_cast<unsigned char>(bytes[i - back]); };
    steps += std::abs(at(0) - at(1)) + std::abs(at(0) - at(3));
    strides += 2 * std::abs(at(0) - at(4));
  }
  return steps > 8 * strides && 2 * steps > kNoise * static_cast<double>(bytes.size());
}

Numbers from_floats(const std::string& path, const std::string& bytes, Cell size) {
  std::vector<float> shares(bytes.size() / sizeof(float));
  std::memcpy(shares.data(), bytes.data(), bytes.size());
  if (!std::ranges::all_of(shares, [](float share) { return share >= -1e-3 && share <= 1.001; }))
    throw Error(
        "{} holds 32-bit floats that do not run from 0 to 1; export it as a GeoTIFF, or with 16 "
        "bits",
        path);
  note("{} is read as {} x {} 32-bit floats from 0 to 1", path, size.x, size.y);
  Numbers numbers{size};
  for (const float share : shares)
    numbers.values.push_back(
        static_cast<std::uint16_t>(std::lround(65535 * std::clamp(share, 0.0F, 1.0F))));
  return numbers;
}

Numbers from_bare_file(const std::string& path, const Source& source,
                       const std::optional<MapScale>& scale) {
  const std::string bytes = read_file(path);
  Numbers numbers{size_of(source, scale, bytes.size())};
  const std::size_t cells = static_cast<std::size_t>(numbers.size.x) * numbers.size.y;
  if (cells > 0 && bytes.size() == 4 * cells) return from_floats(path, bytes, numbers.size);
  if (bytes.size() == cells && source.size.empty() && !scale && numbers.size.x % 2 == 0 &&
      holds_floats(bytes))
    return from_floats(path, bytes, {numbers.size.x / 2, numbers.size.y / 2});
  if (cells == 0 || (bytes.size() != cells && bytes.size() != 2 * cells))
    throw Error("{} has {} bytes, which are not {} x {} cells of 8 or 16 bits; is it truncated?",
                path, bytes.size(), numbers.size.x, numbers.size.y);
  numbers.values.resize(cells);
  if (bytes.size() == cells) {
    numbers.bits = 8;
    std::ranges::transform(bytes, numbers.values.begin(), [](unsigned char byte) { return byte; });
    return numbers;
  }
  std::memcpy(numbers.values.data(), bytes.data(), bytes.size());
  if (!scale && is_big_endian(numbers.values)) {
    note("{} is read with its high bytes first, since it is noise the other way", path);
    GDALSwapWordsEx(numbers.values.data(), 2, cells, 2);
  }
  return numbers;
}

Numbers from_picture(GDALDataset& picture, const std::string& path) {
  const GDALDataType type =
      picture.GetRasterCount() > 0 ? picture.GetRasterBand(1)->GetRasterDataType() : GDT_Unknown;
  if (type != GDT_Byte && type != GDT_UInt16)
    throw Error("{} does not hold whole numbers of 8 or 16 bits, so it takes no range of heights",
                path);
  Numbers numbers{{picture.GetRasterXSize(), picture.GetRasterYSize()}, type == GDT_Byte ? 8 : 16};
  plan_more_memory(6.0 * numbers.size.x * numbers.size.y, path, "use a smaller height map");
  const auto band = [&](int number) {
    std::vector<std::uint16_t> values(static_cast<std::size_t>(numbers.size.x) * numbers.size.y);
    check_gdal(picture.GetRasterBand(number)->RasterIO(
                   GF_Read, 0, 0, numbers.size.x, numbers.size.y, values.data(), numbers.size.x,
                   numbers.size.y, GDT_UInt16, 0, 0) == CE_None,
               "read " + path + " (is it truncated?)");
    return values;
  };
  numbers.values = band(1);
  bool grey =
      picture.GetRasterCount() < 3 || (band(2) == numbers.values && band(3) == numbers.values);
  if (const GDALColorTable* palette = picture.GetRasterBand(1)->GetColorTable())
    for (std::uint16_t& value : numbers.values) {
      const GDALColorEntry* colour = palette->GetColorEntry(value);
      grey = grey && colour != nullptr && colour->c1 == colour->c2 && colour->c1 == colour->c3;
      value = grey ? colour->c1 : 0;
    }
  if (!grey) throw Error("{} is in colours, and a height map with a range is grey", path);
  return numbers;
}

}  // namespace

GdalDataset open_height_map(const std::string& path, const Source& source) {
  const std::optional<MapScale> scale = scale_beside(path);
  const bool bare =
      has_extension(path, {".r16", ".raw"}) && GDALIdentifyDriver(path.c_str(), nullptr) == nullptr;
  if (!bare && !scale && source.range.empty()) return nullptr;
  const GdalDataset picture(bare ? nullptr : GDALDataset::Open(path.c_str(), GDAL_OF_RASTER));
  if (!bare && !picture) return nullptr;
  Numbers numbers = bare ? from_bare_file(path, source, scale) : from_picture(*picture, path);
  if (scale && numbers.size != Cell{scale->frame.width, scale->frame.height})
    throw Error(
        "{0} has {1} x {2} cells, and {0}{3} is for another size; mend that file or remove it",
        path, numbers.size.x, numbers.size.y, kScaleEnding);

  GdalDataset map = create_dataset("MEM", "", numbers.size.x, numbers.size.y);
  map->SetMetadata(nullptr);
  map->SetDescription(path.c_str());
  map->AddBand(GDT_UInt16);
  GDALRasterBand& band = *map->GetRasterBand(1);
  check_gdal(band.RasterIO(GF_Write, 0, 0, numbers.size.x, numbers.size.y, numbers.values.data(),
                           numbers.size.x, numbers.size.y, GDT_UInt16, 0, 0) == CE_None,
             "read " + path);
  if (scale || !source.range.empty()) {
    const HeightRange range = source.range.empty() ? scale->range : to_height_range(source.range);
    band.SetOffset(range.low_m);
    band.SetScale((range.high_m - range.low_m) / ((1 << numbers.bits) - 1));
    band.SetUnitType("m");
  }
  std::array<double, 6> affine{};
  if (scale) {
    const Frame& frame = scale->frame;
    affine = {frame.top_left.x, frame.cell_size, 0, frame.top_left.y, 0, -frame.cell_size};
    map->SetGeoTransform(affine.data());
    const OGRSpatialReference reference = spatial_reference(frame.crs);
    map->SetSpatialRef(&reference);
    for (const std::string& credit : scale->credits) add_credit_of(source.path, credit);
  } else if (picture && picture->GetGeoTransform(affine.data()) == CE_None) {
    map->SetGeoTransform(affine.data());
    map->SetSpatialRef(picture->GetSpatialRef());
  }
  take_gdal_error();
  return map;
}

}  // namespace wend
