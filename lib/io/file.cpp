#include "io/file.hpp"

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "core/text.hpp"
#include "io/gdal.hpp"

namespace wend {

bool has_extension(const std::string& path, std::initializer_list<std::string_view> extensions) {
  const std::string name = lower(path);
  return std::ranges::any_of(extensions,
                             [&](std::string_view extension) { return name.ends_with(extension); });
}

void require_file(const std::string& path) {
  if (path.starts_with("/vsizip/") && path.find("://") == std::string::npos) return;
  std::error_code error;
  if (!std::filesystem::exists(path, error)) throw Error("{}: no such file; check the path", path);
}

std::vector<std::string> zip_members(const std::string& path) {
  start_gdal();
  require_file(path);
  const std::string root = "/vsizip/" + std::filesystem::absolute(path).string();
  const CPLStringList names(VSIReadDirRecursive(root.c_str()));
  std::vector<std::string> members;
  for (int i = 0; i < names.size(); ++i) {
    const std::string name = names[i];
    if (!name.ends_with('/') && !name.starts_with("__MACOSX"))
      members.push_back(fmt::format("{}/{}", root, name));
  }
  if (members.empty()) throw Error("{} is an empty, damaged or truncated zip; get it again", path);
  std::sort(members.begin(), members.end());
  return members;
}

std::string read_file(const std::string& path) {
  start_gdal();
  require_file(path);
  take_gdal_error();
  GByte* bytes = nullptr;
  vsi_l_offset size = 0;
  const std::string name = has_extension(path, {".gz"}) ? "/vsigzip/" + path : path;
  const bool fine = VSIIngestFile(nullptr, name.c_str(), &bytes, &size, -1) != 0;
  const std::unique_ptr<GByte, decltype(&VSIFree)> owner(bytes, VSIFree);
  check_gdal(fine, "read " + path);
  return {bytes, bytes + size};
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

Source::Source(const std::string& text) : path(text) {
  constexpr std::string_view kMark = "|layername=";
  if (const auto at = text.rfind(kMark); at != std::string::npos) {
    path = text.substr(0, at);
    layer = text.substr(at + kMark.size());
  }
}

}  // namespace wend
