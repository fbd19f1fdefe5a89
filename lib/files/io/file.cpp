#include "io/file.hpp"

#include <cpl_minixml.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <mutex>
#include <set>

#include "core/credits.hpp"
#include "core/job.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/gdal.hpp"
#include "io/height_map.hpp"

namespace wend {

namespace fs = std::filesystem;

bool has_extension(const std::string& path, std::initializer_list<std::string_view> extensions) {
  const std::string name = lower(path);
  return std::ranges::any_of(extensions,
                             [&](std::string_view extension) { return name.ends_with(extension); });
}

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return path == "-" || path == "/dev/stdin" || fs::is_fifo(path, ignored);
}

bool is_archive(const std::string& path) {
  return has_extension(path, {".zip", ".tar", ".tgz", ".tar.gz"});
}

std::string local_file(const std::string& path) {
  std::error_code ignored;
  if (fs::exists(path, ignored) || path.find("://") != std::string::npos) return path;
  std::string inner = path;
  if (path.starts_with("/vsizip/") || path.starts_with("/vsitar/") ||
      path.starts_with("/vsigzip/")) {
    inner = path.substr(path.find('/', 1) + 1);
    std::erase_if(inner, [](char c) { return c == '{' || c == '}'; });
    if (inner.starts_with("/vsi")) return local_file(inner);
    for (fs::path at = inner; at.has_relative_path(); at = at.parent_path())
      if (fs::is_regular_file(at, ignored)) return at;
  } else if (is_one_of(lower(path.substr(0, path.find(':'))),
                       "netcdf hdf5 hdf4_sds hdf4_eos gpkg gtiff_dir zarr")) {
    for (const char separator : {'"', ':'})
      for (const std::string& part : split(path, separator))
        if (!part.empty() && fs::exists(part, ignored)) return part;
  }
  return path;
}

void require_file(const std::string& path) {
  std::error_code error;
  // HDF5 writes the variable after "://".
  const std::string name =
      lower(path).starts_with("hdf5:") ? path.substr(0, path.rfind("://")) : path;
  if (!is_stream(path) && !fs::exists(local_file(name), error))
    throw Error("{}: no such file; check the path", path);
}

std::vector<std::string> zip_members(const std::string& path) {
  const UsingGdal gdal;
  require_file(path);
  const bool nested = path.starts_with("/vsi");
  const std::string root = (has_extension(path, {".zip"}) ? "/vsizip/" : "/vsitar/") +
                           (nested ? "{" + path + "}" : fs::absolute(path).string());
  const CPLStringList names(VSIReadDirRecursive(root.c_str()));
  std::vector<std::string> members;
  for (int i = 0; i < names.size(); ++i) {
    const std::string name = names[i];
    if (name.ends_with('/') || name.starts_with("__MACOSX") ||
        fs::path(name).filename().string().starts_with("._"))
      continue;
    const std::string member = fmt::format("{}/{}", root, name);
    if (!nested && has_extension(name, {".zip"}))
      std::ranges::copy(zip_members(member), std::back_inserter(members));
    else
      members.push_back(member);
  }
  if (members.empty())
    throw Error("{} is an empty, damaged or truncated archive; get it again", path);
  std::sort(members.begin(), members.end());
  return members;
}

bool holds_json_lines(const std::string& path) {
  if (is_stream(path) || !has_extension(path, {".csv", ".txt", ".csv.gz", ".txt.gz"})) return false;
  const UsingGdal gdal;
  std::string head(400, ' ');
  if (VSILFILE* file =
          VSIFOpenL((has_extension(path, {".gz"}) ? "/vsigzip/" + path : path).c_str(), "rb")) {
    head.resize(VSIFReadL(head.data(), 1, head.size(), file));
    std::ignore = VSIFCloseL(file);
  }
  take_gdal_error();
  return trim(head).starts_with("{\"");
}

std::vector<std::string> folder_members(const std::string& path) {
  std::vector<std::string> members;
  for (auto at = fs::recursive_directory_iterator(path); at != fs::end(at); ++at) {
    if (at->path().filename().string().starts_with('.'))
      at.disable_recursion_pending();
    else if (is_archive(at->path()))
      std::ranges::copy(zip_members(at->path()), std::back_inserter(members));
    else if (at->is_regular_file())
      members.push_back(at->path());
  }
  std::sort(members.begin(), members.end());
  return members;
}

std::vector<std::string> files_behind(const std::string& source) {
  constexpr std::size_t kMostFiles = 100'000;
  const UsingGdal gdal;
  std::vector<std::string> names{Source(source).path};
  std::set<std::string> files;
  for (std::size_t i = 0; i < std::min(names.size(), kMostFiles); ++i) {
    const std::string name = names[i];
    std::error_code ignored;
    const std::string file = local_file(name);
    if (is_stream(name) || !fs::exists(file, ignored) ||
        !files.insert(fs::weakly_canonical(file, ignored)).second)
      continue;
    if (is_height_map(name)) names.push_back(name + kScaleEnding);
    if (fs::is_directory(name, ignored))
      std::ranges::copy(folder_members(name), std::back_inserter(names));
    // A mosaic's plain tiles depend on nothing that an output could be named as.
    // Asking newer GDAL for a GeoPackage's files would leave an .aux.xml beside it.
    if (has_extension(name, {".csv", ".txt", ".pbf", ".osm", ".json", ".geojson", ".gpkg"}) ||
        (i > 0 && has_extension(name, {".tif"})))
      continue;
    const GdalDataset dataset(GDALDataset::Open(name.c_str(), GDAL_OF_RASTER | GDAL_OF_VECTOR));
    const CPLStringList listed(dataset ? dataset->GetFileList() : nullptr);
    for (int k = 0; k < listed.size(); ++k) names.emplace_back(listed[k]);
    if (!has_extension(name, {".vrt"})) continue;
    // GDAL leaves out a source that is a part of a file, and that of a layer not yet read.
    const CPLXMLTreeCloser document(CPLParseXMLFile(name.c_str()));
    for (std::vector<const CPLXMLNode*> open{document.get()}; !open.empty();) {
      const CPLXMLNode* node = open.back();
      open.pop_back();
      if (node == nullptr) continue;
      open.insert(open.end(), {node->psNext, node->psChild});
      if (node->eType != CXT_Element ||
          !is_one_of(node->pszValue, "SourceFilename SourceDataset SrcDataSource"))
        continue;
      const std::string named = CPLGetXMLValue(node, "", "");
      const bool relative = CPLTestBool(CPLGetXMLValue(node, "relativeToVRT", "0"));
      names.push_back(relative ? (fs::path(name).parent_path() / named).string() : named);
    }
  }
  take_gdal_error();
  return {files.begin(), files.end()};
}

void read_pieces(const std::string& path, const std::function<void(std::string_view)>& take) {
  if (is_stream(path)) {
    struct KeptStreams : std::map<std::string, std::string> {};
    auto& kept = job_local<KeptStreams>();
    if (kept.contains(path)) return take(kept[path]);
    std::ifstream stream(path == "-" ? "" : path, std::ios::binary);
    std::istream& from = path == "-" ? std::cin : stream;
    for (std::string piece(1 << 20, '\0');
         from.read(piece.data(), std::ssize(piece)).gcount() > 0;) {
      take({piece.data(), static_cast<std::size_t>(from.gcount())});
      kept[path].append(piece, 0, from.gcount());
    }
    return;
  }
  const UsingGdal gdal;
  require_file(path);
  take_gdal_error();
  const std::string name = has_extension(path, {".gz"}) ? "/vsigzip/" + path : path;
  const std::unique_ptr<VSILFILE, void (*)(VSILFILE*)> file(
      VSIFOpenL(name.c_str(), "rb"), [](VSILFILE* f) { std::ignore = VSIFCloseL(f); });
  check_gdal(file != nullptr && !fs::is_directory(path), "read " + path);
  std::string piece(1 << 20, '\0');
  while (const std::size_t size = VSIFReadL(piece.data(), 1, piece.size(), file.get()))
    take({piece.data(), size});
  check_gdal(VSIFEofL(file.get()) != 0, "read " + path + " (is it truncated?)");
}

std::string read_file(const std::string& path) {
  std::string bytes;
  read_pieces(path, [&](std::string_view piece) { bytes += piece; });
  return bytes;
}

void write_file(const std::string& path, std::string_view bytes) {
  std::ofstream file(path, std::ios::binary);
  file << bytes;
  file.close();
  if (!file) throw Error("cannot write {}: {}", path, std::strerror(errno));
}

std::string base64(std::string_view bytes) {
  const std::unique_ptr<char, decltype(&VSIFree)> text(
      CPLBase64Encode(static_cast<int>(bytes.size()), reinterpret_cast<const GByte*>(bytes.data())),
      VSIFree);
  return text.get();
}

namespace {
struct HeededSettings {
  std::mutex turn;
  std::set<std::string> all;
};

/// Marks a setting as heeded, and says whether it was so before.
bool mark_heeded(const Source& source, const char* key, const std::string& value) {
  auto& [turn, all] = job_local<HeededSettings>();
  const std::scoped_lock lock(turn);
  return value.empty() || !all.insert(fmt::format("{}|{}={}", source.path, key, value)).second;
}
}  // namespace

std::string Source::heeded_classes() const {
  mark_heeded(*this, "classes", classes);
  return classes;
}

std::string Source::heeded_field() const {
  mark_heeded(*this, "field", field);
  return field;
}

void heed_credit(const Source& source) {
  if (lower(source.credit) == "none")
    drop_credits_of(source.path);
  else
    add_credit(source.credit);
}

void note_unheeded(const Source& source) {
  for (const auto& [key, value] : {std::pair("classes", source.classes), {"field", source.field}})
    if (!mark_heeded(source, key, value))
      note("{}: '|{}={}' has no effect on what this file is read as", source.path, key, value);
}

Source::Source(const std::string& text) : path(text) {
  const std::array<std::pair<std::string_view, std::string*>, 11> settings{
      {{"layername=", &layer},
       {"field=", &field},
       {"range=", &range},
       {"size=", &size},
       {"member=", &member},
       {"band=", &band},
       {"unit=", &unit},
       {"nodata=", &nodata},
       {"classes=", &classes},
       {"credit=", &credit},
       {"encoding=", &encoding}}};
  for (std::size_t at = path.rfind('|'); at != std::string::npos && at > 0;
       at = path.rfind('|', at - 1))
    for (const auto& [key, value] : settings)
      if (lower(path.substr(at + 1, key.size())) == key) {
        *value = path.substr(at + 1 + key.size());
        path.erase(at);
        break;
      }
}

}  // namespace wend
