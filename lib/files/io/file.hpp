#pragma once

#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace wend {

/// In any case. Each extension has its dot.
bool has_extension(const std::string& path, std::initializer_list<std::string_view> extensions);

/// Throws unless there is such a file or folder on this machine.
void require_file(const std::string& path);

/// Paths for the files in an archive and in the zips within it, sorted, which `read_file` and GDAL
/// can open.
std::vector<std::string> zip_members(const std::string& path);

/// The bytes of a file or of a zip's member, unpacked if the name ends in .gz.
std::string read_file(const std::string& path);
/// As `read_file`, a piece at a time.
void read_pieces(const std::string& path, const std::function<void(std::string_view)>& take);
void write_file(const std::string& path, std::string_view bytes);
std::string base64(std::string_view bytes);

/// Standard input, named "-", or a pipe. It is read once and kept, and taken to be a table.
bool is_stream(const std::string& path);

/// A zip, or a tar that may be compressed.
bool is_archive(const std::string& path);

/// Whether a file that is named as a table, and may be compressed, holds a line of GeoJSON for each
/// feature, as Microsoft's footprints do.
bool holds_json_lines(const std::string& path);

/// The files in a folder, and those in its archives, sorted.
std::vector<std::string> folder_members(const std::string& path);

/// The file on this machine that a name of GDAL's leads into, such as NETCDF:a.nc:z or
/// /vsizip/a.zip/b.tif. Any other path is returned as it is.
std::string local_file(const std::string& path);

/// Every file that reading a source may touch: itself, its companions, and all that a VRT names.
std::vector<std::string> files_behind(const std::string& source);

/// A file name, perhaps followed by `|layername=NAME` as in QGIS, or by others of these settings.
/// docs/inputs.md says what each means.
struct Source {
  explicit Source(const std::string& text);
  std::string path;
  std::string layer;
  std::string member;
  std::string band;
  std::string unit;
  std::string nodata;
  std::string classes;
  std::string field;
  std::string range;
  std::string size;
  std::string credit{};    ///< One to add, or `none` to leave out those that the file shows.
  std::string encoding{};  ///< Of its text.

  /// The `classes` or the `field`, for a reader that acts on them. `note_unheeded` tells of the
  /// others.
  std::string heeded_classes() const;
  std::string heeded_field() const;
};

/// Acts on a source's `credit`.
void heed_credit(const Source& source);

/// Says so if a source has `classes` or a `field` that no reader of this job has taken.
void note_unheeded(const Source& source);

}  // namespace wend
