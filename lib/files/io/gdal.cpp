#include "io/gdal.hpp"

#include <gdal_frmts.h>

#include <atomic>
#include <filesystem>

#include "core/credits.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/height_map_input.hpp"
#include "io/installation.hpp"
#include "io/table.hpp"
#include "io/takeover.hpp"

namespace wend {

namespace {
thread_local bool is_using_gdal = false;
thread_local std::string first_error;

void require_proj_data() {
  const char* folders = std::getenv("PROJ_DATA");
  if (OGRSpatialReference().importFromEPSG(4326) != OGRERR_NONE)
    throw Error(
        "there is no usable PROJ data (proj.db){}{}; install it, as with Debian's proj-data, or "
        "name its folder in WEND_PROJ_DATA",
        folders == nullptr ? "" : " in ", folders == nullptr ? "" : folders);
}

void keep_error(CPLErr level, CPLErrorNum /*number*/, const char* message) {
  if (level >= CE_Failure && first_error.empty()) first_error = message;
}

GdalDataset open_member(const std::string& member, const Source& file, unsigned kind) {
  CPLStringList options;
  const auto open = [&](const std::string& name) {
    return GdalDataset(
        GDALDataset::Open(name.c_str(), kind | GDAL_OF_VERBOSE_ERROR, nullptr, options.List()));
  };
  // The bytes then come as they are, whatever the shapefile says of them.
  if (!file.encoding.empty() && has_extension(member, {".shp"})) options.AddString("ENCODING=");
  if (!has_extension(member, {".csv", ".tsv"}) || kind != GDAL_OF_VECTOR) return open(member);
  options = string_list(
      {"GEOM_POSSIBLE_NAMES=wkt,geometry,geom,the_geom,wkt_geom", "KEEP_GEOM_COLUMNS=NO"});
  const std::string plain =
      plain_wkt_table(member + (file.encoding.empty() ? "" : "|encoding=" + file.encoding));
  if (plain.empty()) return open(member);
  static std::atomic<int> copies;
  const std::string copy =
      fmt::format("/vsimem/wend-{}/{}.csv", ++copies, CPLGetBasename(member.c_str()));
  VSILFILE* written = VSIFOpenL(copy.c_str(), "wb");
  VSIFWriteL(plain.data(), 1, plain.size(), written);
  std::ignore = VSIFCloseL(written);
  GdalDataset dataset = open(copy);
  VSIUnlink(copy.c_str());  // Its bytes last while it is open.
  return dataset;
}
}  // namespace

struct UsingGdal::Settings {
  CPLErrorStateBackuper hosts_last_error;
  CPLErrorHandlerPusher handler{keep_error};
  // GDAL 3.6 decodes a TIFF on several threads correctly only if it has one band.
  CPLConfigOptionSetter one_thread{"GDAL_NUM_THREADS", "1", false};
  CPLConfigOptionSetter vertical_units{"GTIFF_REPORT_COMPD_CS", "YES", false};
  CPLConfigOptionSetter no_index_files{"CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO", false};
};

UsingGdal::UsingGdal() {
  if (is_using_gdal) return;
  settings_ = std::make_unique<Settings>();
  static const bool registered = [] {
    GDALAllRegister();
    require_proj_data();
    return true;
  }();
  is_using_gdal = registered;
  first_error.clear();
}

UsingGdal::~UsingGdal() {
  if (settings_) is_using_gdal = false;
}

void take_over_gdal() {
  use_own_installation();
  CPLSetErrorHandler(CPLQuietErrorHandler);
  OSRSetPROJEnableNetwork(0);
  GDALSetCacheMax64(48 << 20);
}

std::string take_gdal_error() { return std::exchange(first_error, {}); }

void check_gdal(bool fine, const std::string& doing) {
  const std::string reason = take_gdal_error();
  if (!fine || !reason.empty())
    throw Error("cannot {}{}{}", doing, reason.empty() ? "" : ": ", reason);
}

std::vector<GdalDataset> open_datasets(const Source& file, unsigned kind) {
  const std::string& path = file.path;
  const UsingGdal gdal;
  require_file(path);
  take_gdal_error();
  std::vector<std::string> members{path};
  // Some formats are folders themselves, and any other folder is as good as an archive.
  std::error_code ignored;
  const bool folder = std::filesystem::is_directory(path, ignored) &&
                      GDALIdentifyDriverEx(path.c_str(), kind, nullptr, nullptr) == nullptr;
  if (is_archive(path) || folder) {
    members = folder ? folder_members(path) : zip_members(path);
    // These accompany a dataset, yet open as one of their own.
    std::erase_if(members, [](const std::string& member) {
      return has_extension(member, {".dbf", ".shx", ".xml", ".ovr", ".msk", ".prj", ".num", ".pdf",
                                    ".aux", ".rrd", ".html"});
    });
    std::vector<std::string> names;
    for (const std::string& member : members) names.emplace_back(CPLGetFilename(member.c_str()));
    std::erase_if(members, [&](const std::string& member) {
      const std::size_t own =
          folder ? member.rfind('/') : member.find('/', member.find(CPLGetFilename(path.c_str())));
      return lower(member.substr(own)).find(lower(file.member)) == std::string::npos;
    });
    if (members.empty() && !file.member.empty())
      throw Error("{} has no member '{}'; it holds: {}", path, file.member, first_few(names, 20));
  } else if (holds_json_lines(path)) {
    members = {(has_extension(path, {".gz"}) ? "GeoJSONSeq:/vsigzip/" : "GeoJSONSeq:") + path};
  } else if (has_extension(path, {".gz"}) && !path.starts_with("/vsi") &&
             !has_extension(path, {".hgt.gz"})) {
    members = {"/vsigzip/" + path};
  }
  std::vector<GdalDataset> datasets;
  for (const std::string& member : members) {
    // Newer GDAL would leave an .aux.xml beside a GeoPackage in which it finds no raster.
    std::optional<CPLConfigOptionSetter> plain;
    if (has_extension(member, {".gpkg"})) plain.emplace("GDAL_PAM_ENABLED", "NO", false);
    GdalDataset dataset = kind == GDAL_OF_RASTER ? open_height_map(member, file) : nullptr;
    if (!dataset) dataset = open_member(member, file, kind);
    if (dataset) {
      check_format(path, metadata_of(*dataset));
      heed_credit(file);
      add_credits_by_name(path, member);
      for (const char* key : {"WEND_CREDITS", "TIFFTAG_COPYRIGHT"})
        if (const char* credit = dataset->GetMetadataItem(key)) add_credit_of(path, credit);
      datasets.push_back(std::move(dataset));
    } else if (member != path &&
               (kind == GDAL_OF_RASTER ? has_extension(member, {".tif", ".tiff", ".hgt", ".asc"})
                                       : has_extension(member, {".shp"}))) {
      // A damaged tile would otherwise be a silent hole.
      check_gdal(false, fmt::format("read {} in {}", CPLGetFilename(member.c_str()), path));
    }
    if (members.size() > 1) take_gdal_error();
  }
  if (!datasets.empty()) take_gdal_error();
  return datasets;
}

GdalDataset create_dataset(const char* driver, const std::string& path, int width, int height,
                           int bands, const std::vector<std::string>& options) {
  const UsingGdal gdal;
  take_gdal_error();
  GdalDataset dataset(GetGDALDriverManager()->GetDriverByName(driver)->Create(
      path.c_str(), width, height, bands, bands > 0 ? GDT_Float32 : GDT_Unknown,
      string_list(options).List()));
  check_gdal(dataset != nullptr, "create " + path);
  add_metadata(*dataset, provenance());
  return dataset;
}

void finish(GdalDataset dataset, const std::string& path) {
  dataset.reset();
  check_gdal(true, "write " + path + " (is the disk full?)");
}

Metadata metadata_of(GDALDataset& dataset) {
  Metadata found;
  for (const char* key : {"WEND_FORMAT", "WEND_VERSION", "WEND_TOOL", "WEND_PARAMETERS",
                          "WEND_SUMMARY", kVerticalDatumKey, kDrawingCrsKey})
    if (const char* value = dataset.GetMetadataItem(key)) found[key] = value;
  return found;
}

void add_metadata(GDALDataset& dataset, const Metadata& metadata) {
  for (const auto& [key, value] : metadata) dataset.SetMetadataItem(key.c_str(), value.c_str());
}

CPLStringList string_list(const std::vector<std::string>& strings) {
  CPLStringList list;
  for (const std::string& text : strings) list.AddString(text.c_str());
  return list;
}

OGRSpatialReference spatial_reference(const std::string& crs) {
  const UsingGdal gdal;
  OGRSpatialReference reference;
  const std::array<const char*, 2> offline{"ALLOW_NETWORK_ACCESS=NO", nullptr};
  if (reference.SetFromUserInput(crs.c_str(), offline.data()) != OGRERR_NONE) {
    take_gdal_error();
    throw UsageError(
        "'{}' is not a known CRS; give a code such as EPSG:32618, a PROJ string or WKT", crs);
  }
  reference.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return reference;
}

std::string wkt_of(const OGRSpatialReference* reference) {
  if (reference == nullptr || reference->IsEmpty()) return {};
  if (const char* name = reference->GetName();
      name != nullptr && lower(name).starts_with("undefined"))
    return {};
  OGRSpatialReference flat(*reference);
  if (reference->IsLocal() != 0) {
    // A site's own grid keeps its coordinates, on the plane of terrain that is nowhere on Earth.
    const char* unit = nullptr;
    const double metres = reference->GetLinearUnits(&unit);
    const std::string name = lower(reference->GetName() == nullptr ? "" : reference->GetName());
    if (unit == nullptr || lower(unit) == "unknown" || is_one_of(name, "unknown unnamed"))
      return {};
    flat = spatial_reference(local_crs());
    if (metres != 1) flat.SetLinearUnits(unit, metres);
  }
  if (flat.IsCompound() != 0) flat.StripVertical();
  char* text = nullptr;
  const std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
  flat.exportToWkt(&text, options.data());
  std::string wkt = text == nullptr ? "" : text;
  CPLFree(text);
  return wkt;
}

}  // namespace wend
