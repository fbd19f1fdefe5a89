#include "io/height_map.hpp"

#include <bit>
#include <filesystem>

#include "core/credits.hpp"
#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "io/gdal.hpp"
#include "io/json.hpp"

namespace wend {
namespace {

static_assert(std::endian::native == std::endian::little,
              "the engines' byte order is the machine's");
constexpr double kMostOf16Bits = 65535;

Grid<float> values_of(const Frame& frame, const Band& band) {
  plan_more_memory(2 * sizeof(float) * frame.cells(), "the height map",
                   "write a GeoTIFF, or use a larger cell size");
  auto values = Grid<float>::unset(frame.width, frame.height);
  parallel_rows(frame.height, [&](int y) { band.fill_row(y, values.row(y)); });
  return values;
}

void write_png(const std::string& path, Grid<float>& numbers, GDALDataType type) {
  const UsingGdal gdal;
  const GdalDataset picture = create_dataset("MEM", "", numbers.width(), numbers.height());
  picture->SetMetadata(nullptr);
  picture->AddBand(type);
  check_gdal(picture->GetRasterBand(1)->RasterIO(GF_Write, 0, 0, numbers.width(), numbers.height(),
                                                 numbers.data(), numbers.width(), numbers.height(),
                                                 GDT_Float32, 0, 0) == CE_None,
             "write " + path);
  const CPLConfigOptionSetter alone("GDAL_PAM_ENABLED", "NO", false);
  GdalDataset file(GetGDALDriverManager()->GetDriverByName("PNG")->CreateCopy(
      path.c_str(), picture.get(), 1, nullptr, nullptr, nullptr));
  check_gdal(file != nullptr, "write " + path + " (is the disk full?)");
  finish(std::move(file), path);
}

HeightRange own_range(const Grid<float>& heights) {
  HeightRange range{kInfinity, -kInfinity};
  for (const float height : heights)
    range = {std::fmin(range.low_m, height), std::fmax(range.high_m, height)};
  return {std::floor(range.low_m), std::max(std::ceil(range.high_m), std::floor(range.low_m) + 1)};
}

std::string scale_text(const Frame& frame, HeightRange range) {
  constexpr double kUnrealSpanM = 512;  // Of 16 bits, at a scale of 100.
  const double span_m = range.high_m - range.low_m;
  Json scale{
      {"width", frame.width},
      {"height", frame.height},
      {"cell_size_m", frame.cell_size},
      {"lowest_m", range.low_m},
      {"highest_m", range.high_m},
      {"unreal_scale", {100 * frame.cell_size, 100 * frame.cell_size, 100 * span_m / kUnrealSpanM}},
      // Unreal puts mid-grey at the actor's height.
      {"unreal_location_z", 100 * (range.low_m + range.high_m) / 2},
      {"unity_size_m",
       {(frame.width - 1) * frame.cell_size, span_m, (frame.height - 1) * frame.cell_size}},
      // A mesh counts from the middle of the map, and a terrain from its south-west cell's centre.
      {"unity_position_m",
       {-(frame.width - 1) * frame.cell_size / 2, range.low_m,
        -(frame.height - 1) * frame.cell_size / 2}},
      {"top_left", {frame.top_left.x, frame.top_left.y}},
      {"credits", credits()}};
  if (!is_local(frame.crs)) scale["crs"] = frame.crs;
  return scale.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace

bool is_height_map(const std::string& path) {
  return has_extension(path, {".png", ".r16", ".raw"});
}

HeightRange to_height_range(const std::string& text) {
  const std::vector<double> ends = to_numbers(text, 2, "LOW,HIGH");
  if (!(ends[0] < ends[1]) || std::max(-ends[0], ends[1]) > 1e6)
    throw UsageError("a range of heights is LOW,HIGH in metres, with the lower first, not '{}'",
                     text);
  return {ends[0], ends[1]};
}

MapScale parse_scale(const std::string& name, const std::string& text) {
  try {
    const auto own = Json::parse(text);
    const auto number = [&](const char* key, double least, double most) {
      const double value = own.at(key).get<double>();
      if (!(value >= least && value <= most))
        throw Error("{}: {} must be from {} to {}", name, key, least, most);
      return value;
    };
    MapScale scale{{number("lowest_m", -1e6, 1e6), number("highest_m", -1e6, 1e6)},
                   {static_cast<int>(number("width", 2, 1e6)),
                    static_cast<int>(number("height", 2, 1e6)),
                    {},
                    number("cell_size_m", 1e-6, 1e6),
                    own.value("crs", "")},
                   own.value("credits", std::vector<std::string>())};
    if (!(scale.range.low_m < scale.range.high_m))
      throw Error("{}: lowest_m must be below highest_m", name);
    const auto corner =
        own.value("top_left", std::array{0.0, scale.frame.height * scale.frame.cell_size});
    scale.frame.top_left = {corner[0], corner[1]};
    return scale;
  } catch (const Json::exception& error) {
    throw Error("{} must give width, height, cell_size_m, lowest_m and highest_m as JSON: {}", name,
                error.what());
  }
}

std::optional<MapScale> scale_beside(const std::string& path) {
  const std::string name = path + kScaleEnding;
  std::error_code ignored;
  if (!is_height_map(path) || !std::filesystem::exists(name, ignored)) return {};
  MapScale scale = parse_scale(name, read_file(name));
  scale.frame.crs = scale.frame.crs.empty() ? local_crs() : to_wkt(scale.frame.crs);
  return scale;
}

HeightRange write_height_map(const std::string& path, const Frame& frame, const Band& heights,
                             std::optional<HeightRange> given) {
  Grid<float> values = values_of(frame, heights);
  const HeightRange own = own_range(values);
  const HeightRange range = given.value_or(own);
  std::size_t voids = 0;
  std::size_t clipped = 0;
  for (float& value : values) {
    const double number =
        std::round((value - range.low_m) / (range.high_m - range.low_m) * kMostOf16Bits);
    voids += std::isnan(value) ? 1 : 0;
    clipped += number < 0 || number > kMostOf16Bits ? 1 : 0;
    value = static_cast<float>(std::isnan(value) ? 0 : std::clamp(number, 0.0, kMostOf16Bits));
  }
  if (!has_extension(path, {".png"}) &&
      (frame.width != frame.height || !std::has_single_bit(frame.width - 1U)))
    note(
        "Unity takes only squares of 2^n + 1 pixels, and Unreal reads a bare file as a square; "
        "this is {} x {}, and `terrain.size` makes one",
        frame.width, frame.height);
  if (voids > 0)
    note("a height map has no nodata, so {} cells without a height get the lowest", voids);
  if (clipped > 0)
    note(
        "{} cells lie beyond the range of {:g} to {:g} m, and are clipped to it; `height_range` "
        "{:g},{:g} holds them all",
        clipped, range.low_m, range.high_m, std::min(own.low_m, range.low_m),
        std::max(own.high_m, range.high_m));
  if (has_extension(path, {".png"})) {
    write_png(path, values, GDT_UInt16);
  } else {
    const std::vector<std::uint16_t> numbers(values.begin(), values.end());
    write_file(path, {reinterpret_cast<const char*>(numbers.data()), 2 * numbers.size()});
  }
  write_file(path + kScaleEnding, scale_text(frame, range));
  return range;
}

void write_mask(const std::string& path, const Frame& frame, const Band& shares) {
  Grid<float> values = values_of(frame, shares);
  for (float& value : values) value = std::round(255 * value);
  write_png(path, values, GDT_Byte);
}

}  // namespace wend
