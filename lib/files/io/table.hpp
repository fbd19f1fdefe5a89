#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace wend {

using Row = std::vector<std::string>;

/// Text cells under a header. Every row is as long as the header.
struct Table {
  std::string name;
  Row header;
  std::vector<Row> rows{};
  std::vector<std::size_t> lines{};  ///< Where each row starts in the file, from 1.
  char delimiter = 0;                ///< Zero for a spreadsheet or JSON.
  Row units{};  ///< The row of units that stood under the header, if there was one.
};

/// Tells the header from the titles above it.
using HeaderTest = std::function<bool(const Row&)>;

/// The first of these columns in a header, whatever their case, padding and punctuation.
std::optional<std::size_t> find_column(const Row& header, const std::vector<std::string>& names);

/// Whether `read_table` is the reader for the file.
bool is_table(const std::string& source);

/// Reads delimited text (also zipped), a GeoNames dump, a spreadsheet or the Census API's JSON.
/// `wanted` says what the header must have, for the error if none does.
Table read_table(const std::string& source, const HeaderTest& is_header, const std::string& wanted);
Table parse_table(const std::string& name, std::string_view bytes, const HeaderTest& is_header,
                  const std::string& wanted);

/// UTF-8 from UTF-8 or UTF-16, with or without a mark, or else from Windows-1252.
std::string decode_text(const std::string& name, std::string_view bytes);

/// UTF-8 from the encoding that the user has named for a file.
std::string decode_named(const std::string& name, const std::string& bytes,
                         const std::string& encoding);

/// Says that a file's text is taken to be in Windows-1252.
void note_assumed_encoding(const std::string& name);

/// A table of geometries in WKT as GDAL reads one, if it has a title or a row of units; else empty.
std::string plain_wkt_table(const std::string& source);

/// UTF-8 from an encoding that iconv knows; nothing if the bytes are not in it.
std::optional<std::string> recode(std::string_view bytes, const char* encoding);

}  // namespace wend
