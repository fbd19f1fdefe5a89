#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace wend {

/// In any case. Each extension has its dot.
bool has_extension(const std::string& path, std::initializer_list<std::string_view> extensions);

/// Throws unless there is such a file or folder on this machine.
void require_file(const std::string& path);

/// Paths for the files in a zip, sorted, which `read_file` and GDAL can open.
std::vector<std::string> zip_members(const std::string& path);

/// The bytes of a file or of a zip's member, unpacked if the name ends in .gz.
std::string read_file(const std::string& path);
void write_file(const std::string& path, std::string_view bytes);
std::string base64(std::string_view bytes);

/// A file name, perhaps followed by `|layername=NAME` as in QGIS.
struct Source {
  explicit Source(const std::string& text);
  std::string path;
  std::string layer;
};

}  // namespace wend
