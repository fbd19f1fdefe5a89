#include "io/table.hpp"

#include <cpl_conv.h>
#include <iconv.h>

#include <fstream>

#include "core/credits.hpp"
#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/gdal.hpp"
#include "io/json.hpp"
#include "io/table_units.hpp"
#include "io/vector.hpp"

namespace wend {

namespace {
constexpr std::size_t kMostTitleRows = 60;
constexpr std::size_t kLongestLine = 1 << 20;

/// One stray byte then spoils at most its own line.
std::optional<std::string> recode_line_by_line(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const std::string_view line = bytes.substr(0, std::min(bytes.find('\n'), bytes.size() - 1) + 1);
    bytes.remove_prefix(line.size());
    const bool ascii = std::ranges::all_of(line, [](unsigned char c) { return c < 128; });
    auto decoded = ascii ? std::optional<std::string>(line) : recode(line, "UTF-8");
    if (!decoded) decoded = recode(line, "CP1252");
    if (!decoded) return {};
    text += *decoded;
  }
  return text;
}

[[noreturn]] void refuse_long_line(const std::string& name, std::size_t line) {
  throw Error("{}: line {} is longer than the limit of {} bytes; is this a table?", name, line,
              kLongestLine);
}

bool starts_json(std::string_view text) {
  const std::string start = trim(text.substr(0, 200));
  return start.starts_with('[') && trim(start.substr(1)).starts_with('[');
}

/// The bytes of a table. A file with an endless line is refused before the rest is read.
std::string read_bytes(const std::string& path) {
  std::string bytes;
  std::size_t line_start = 0;
  read_pieces(path, [&](std::string_view piece) {
    if (const auto end = piece.find_last_of("\r\n"); end != std::string_view::npos)
      line_start = bytes.size() + end;
    bytes += piece;
    // Four bytes to a letter at most; JSON needs no lines.
    if (bytes.size() - line_start > 4 * kLongestLine && !starts_json(bytes))
      refuse_long_line(path, 1 + std::ranges::count(bytes, '\n'));
  });
  return bytes;
}

std::vector<std::string_view> lines_of(const std::string& name, std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t start = 0; start < text.size();) {
    std::size_t end = start;
    while (end < text.size() && text[end] != '\n' && text[end] != '\r') ++end;
    if (end - start > kLongestLine) refuse_long_line(name, lines.size() + 1);
    lines.push_back(text.substr(start, end - start));
    start = end + (text.substr(end, 2) == "\r\n" ? 2 : 1);
  }
  return lines;
}

/// A field is quoted only if its closing quote stands at its end; any other quote is a letter.
/// `open` tells whether a field began with a quote that nothing closed.
Row split_row(std::string_view line, char delimiter, bool* open = nullptr) {
  Row row;
  for (std::size_t at = 0; at <= line.size();) {
    const std::size_t first = line.find_first_not_of(' ', at);
    std::size_t end = std::min(line.find(delimiter, at), line.size());
    std::string field(line.substr(at, end - at));
    if (first < line.size() && line[first] == '"') {
      std::string inner;
      std::size_t i = first + 1;
      for (; i < line.size() && (line[i] != '"' || line.substr(i, 2) == "\"\"");
           i += line[i] == '"' ? 2 : 1)
        inner += line[i];
      const std::size_t after = std::min(line.find_first_not_of(' ', i + 1), line.size());
      if (i >= line.size() && open != nullptr) *open = true;
      if (i < line.size() && (after == line.size() || line[after] == delimiter))
        std::tie(field, end) = std::pair(inner, after);
    }
    row.push_back(trim(field));
    at = end + 1;
  }
  return row;
}

/// The row that starts at a line, which moves on to its last line. A quote spans lines only if that
/// makes a whole row and swallows none.
Row next_row(const std::vector<std::string_view>& lines, std::size_t& at, char delimiter,
             std::size_t columns) {
  constexpr std::size_t kMostLines = 20;
  bool open = false;
  Row row = split_row(lines[at], delimiter, &open);
  std::string joined(open ? lines[at] : "");
  for (std::size_t next = at + 1; open && next < std::min(lines.size(), at + kMostLines); ++next) {
    if (row.size() >= columns && split_row(lines[next], delimiter).size() >= columns) break;
    joined.append("\n").append(lines[next]);
    open = false;
    if (Row longer = split_row(joined, delimiter, &open); !open && longer.size() == columns) {
      at = next;
      return longer;
    }
  }
  return row;
}

void add_row(Table& table, Row row, std::size_t line) {
  while (!row.empty() && row.back().empty()) row.pop_back();
  if (row.empty() || row.front() == "\x1a") return;
  if (row.size() > table.header.size())
    throw Error(
        "{}: line {} has {} fields where the header has {}; put quotes round a value that holds a "
        "'{}'",
        table.name, line, row.size(), table.header.size(),
        table.delimiter == 0 ? ',' : table.delimiter);
  row.resize(table.header.size());
  if (row == table.header) return;
  table.rows.push_back(std::move(row));
  table.lines.push_back(line);
}

std::optional<Table> from_rows(const std::string& name, std::vector<Row> rows,
                               const HeaderTest& is_header) {
  const auto header = std::ranges::find_if(rows, is_header);
  if (header == rows.end()) return {};
  Table table{name, *header};
  for (auto row = header + 1; row != rows.end(); ++row)
    add_row(table, std::move(*row), row - rows.begin() + 1);
  take_units_row(table);
  return table;
}

std::vector<Row> json_rows(const std::string& name, const std::string& text) {
  const auto json = parse_json(text);
  if (!json.is_array()) throw Error("{} is not a whole JSON array; is it truncated?", name);
  std::vector<Row> rows;
  for (const auto& line : json) {
    Row& row = rows.emplace_back();
    for (const auto& cell : line) {
      if (cell.is_string())
        row.push_back(cell.get<std::string>());
      else
        row.push_back(cell.is_number() ? json_text(cell) : "");
    }
  }
  return rows;
}

std::optional<Table> from_geonames(const std::string& name,
                                   const std::vector<std::string_view>& lines) {
  const Row first = lines.empty() ? Row{} : split(lines.front(), '\t');
  if (first.size() != 19 || !to_number(first[0]) || !to_number(first[4]) || !to_number(first[5]))
    return {};
  Table table{name,
              {"geonameid", "name", "asciiname", "alternatenames", "latitude", "longitude",
               "feature class", "feature code", "country code", "cc2", "admin1", "admin2", "admin3",
               "admin4", "population", "elevation", "dem", "timezone", "modified"}};
  table.delimiter = '\t';
  for (std::size_t i = 0; i < lines.size(); ++i) add_row(table, split(lines[i], '\t'), i + 1);
  return table;
}

std::optional<Table> from_lines(const std::string& name, const std::vector<std::string_view>& lines,
                                const HeaderTest& is_header) {
  for (std::size_t top = 0; top < std::min(lines.size(), kMostTitleRows); ++top)
    for (const char delimiter : {'\t', ';', '|', ','}) {
      Table table{name, split_row(lines[top], delimiter), {}, {}, delimiter};
      if (table.header.size() < 2 || !is_header(table.header)) continue;
      for (std::size_t at = top + 1; at < lines.size(); ++at) {
        const std::size_t line = at + 1;
        add_row(table, next_row(lines, at, delimiter, table.header.size()), line);
      }
      take_units_row(table);
      return table;
    }
  return from_geonames(name, lines);
}

/// The members that may be tables; none if the archive holds geodata.
std::vector<std::string> tables_in(const Source& archive) {
  std::vector<std::string> tables;
  for (const std::string& member : zip_members(archive.path)) {
    const std::string name = lower(member.substr(member.rfind('/') + 1));
    if (name.find(lower(archive.member)) == std::string::npos) continue;
    if (has_extension(member, {".shp", ".gpkg", ".geojson", ".fgb", ".tif", ".tiff", ".asc", ".nc",
                               ".bil", ".hgt", ".gdbtable"}))
      return {};
    if (has_extension(member, {".csv", ".tsv", ".txt"}) &&
        (!archive.member.empty() ||
         !has_one_of(words_in(name), "readme license licence metadata notes citation")))
      tables.push_back(member);
  }
  return tables;
}

std::string text_of(const std::string& path, const Source& source) {
  std::string bytes = read_bytes(path);
  return source.encoding.empty() ? bytes : decode_named(source.path, bytes, source.encoding);
}

/// The one of an archive's tables that has the wanted header.
Table table_in(const Source& archive, const HeaderTest& is_header, const std::string& wanted) {
  const std::vector<std::string> members = tables_in(archive);
  std::vector<Table> tables;
  std::vector<std::string> names;
  for (const std::string& member : members) {
    bool fits = false;
    const auto test = [&](const Row& row) { return fits = is_header(row); };
    try {
      tables.push_back(parse_table(archive.path, text_of(member, archive), test, wanted));
      names.push_back(member.substr(member.rfind('/') + 1));
    } catch (const Error&) {
      if (fits || members.size() == 1) throw;
    }
  }
  if (tables.empty()) throw Error("{} holds no table with {}", archive.path, wanted);
  if (tables.size() > 1)
    throw Error("{0} holds {1} tables ({2}); say which, as in '{0}|member={3}'", archive.path,
                tables.size(), first_few(names), names.front());
  return std::move(tables.front());
}
}  // namespace

std::optional<std::string> recode(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return {};
  std::string source(bytes);
  std::string text(3 * bytes.size() + 4, '\0');
  char* in = source.data();
  char* out = text.data();
  std::size_t in_left = source.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return in_left == 0 ? std::optional(std::move(text)) : std::nullopt;
}

std::string decode_text(const std::string& name, std::string_view bytes) {
  const char* encoding = "UTF-8";
  if (bytes.starts_with("\xff\xfe") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0))
    encoding = "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || (bytes.size() > 1 && bytes[0] == 0)) encoding = "UTF-16BE";
  if (bytes.starts_with(std::string_view("\xff\xfe\0\0", 4))) encoding = "UTF-32LE";
  auto text = recode(bytes, encoding);
  if (!text && std::string_view(encoding) == "UTF-8" && (text = recode_line_by_line(bytes))) {
    record_input({name, "text", "as Windows-1252 where it is not UTF-8"});
    note_assumed_encoding(name);
  }
  if (!text)
    throw Error(
        "{} is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8, or add "
        "'|encoding=NAME'",
        name);
  return text->starts_with("\ufeff") ? text->substr(3) : *text;
}

std::string decode_named(const std::string& name, const std::string& bytes,
                         const std::string& encoding) {
  if (lower(encoding).starts_with("utf")) return decode_text(name, bytes);
  const UsingGdal gdal;
  if (!CPLCanRecode(bytes.c_str(), encoding.c_str(), CPL_ENC_UTF8))
    throw Error(
        "{} is not text in '{}', or that is no known encoding; give one such as CP1251 or GBK",
        name, encoding);
  const std::unique_ptr<char, decltype(&VSIFree)> text(
      CPLRecode(bytes.c_str(), encoding.c_str(), CPL_ENC_UTF8), VSIFree);
  return text.get();
}

void note_assumed_encoding(const std::string& name) {
  note(
      "{0} does not say that it is UTF-8, so its text is read as Windows-1252; if names look "
      "wrong, give its encoding, as in '{0}|encoding=CP1251'",
      name);
}

std::optional<std::size_t> find_column(const Row& header, const std::vector<std::string>& names) {
  const auto plain = [](const std::string& name) {
    std::string letters = lower(trim(name));
    std::erase_if(letters, [](unsigned char c) { return c < 128 && std::isalnum(c) == 0; });
    return letters;
  };
  for (const std::string& name : names)
    for (std::size_t i = 0; i < header.size(); ++i)
      if (!name.empty() && plain(header[i]) == plain(name)) return i;
  return {};
}

namespace {
bool has_wkt(const Row& header) {
  return find_column(header, {"wkt", "geometry", "geom", "the_geom", "wkt_geom"}).has_value();
}

/// The header of a table that has geometries, and whether its rows are all that follows it from the
/// first line on.
std::pair<Row, bool> wkt_header(const std::string& path) {
  std::ifstream file(has_extension(path, {".csv", ".tsv"}) && !is_stream(path) ? path : "");
  std::string line;
  for (std::size_t top = 0; top < kMostTitleRows && std::getline(file, line); ++top) {
    const bool is_one_line = std::min(line.find('\r'), line.size()) + 1 >= line.size();
    std::ranges::replace_if(
        line, [](char c) { return c == ';' || c == '\t' || c == '\r'; }, ',');
    if (const Row header = split(line.substr(0, line.find_last_not_of(',') + 1), ',');
        has_wkt(header))
      return {header, top == 0 && is_one_line &&
                          (header.size() == 1 || !std::getline(file, line) ||
                           line.find_first_of("0123456789") != std::string::npos)};
  }
  return {};
}

/// A table whose places are geometries, and not pairs of numbers, is a layer.
bool holds_only_wkt(const std::string& path) {
  const Row header = wkt_header(path).first;
  return !header.empty() && !find_column(header, {"lat", "latitude", "y", "northing"});
}
}  // namespace

std::string plain_wkt_table(const std::string& source) {
  if (const auto [header, is_plain] = wkt_header(Source(source).path);
      header.size() < 2 || is_plain)
    return {};
  const Table table = read_table(source, has_wkt, "a column WKT or geometry");
  std::string text;
  const auto add = [&](Row row) {
    for (std::string& cell : row) cell = '"' + join(split(cell, '"'), "\"\"") + '"';
    text += join(row, ",") + '\n';
  };
  add(table.header);
  std::ranges::for_each(table.rows, add);
  return text;
}

bool is_table(const std::string& source) {
  const std::string path = Source(source).path;
  require_file(path);
  if (is_stream(path)) return true;
  if (holds_json_lines(path) || holds_only_wkt(path)) return false;
  if (is_archive(path)) return !tables_in(Source(source)).empty();
  char first = 0;
  if (has_extension(path, {".json"})) return (std::ifstream(path) >> first) && first != '{';
  return has_extension(path, {".csv", ".tsv", ".txt", ".psv", ".dat", ".csv.gz", ".tsv.gz",
                              ".txt.gz", ".xlsx", ".ods"});
}

Table parse_table(const std::string& name, std::string_view bytes, const HeaderTest& is_header,
                  const std::string& wanted) {
  const std::string text = decode_text(name, bytes);
  const std::string start = trim(text.substr(0, 200));
  if (start.empty()) throw Error("{} is empty", name);
  if (lower(start).starts_with("<html") || lower(start).starts_with("<!doctype"))
    throw Error("{} is a web page, not a table; the download probably failed", name);
  if (auto table = starts_json(text) ? from_rows(name, json_rows(name, text), is_header)
                                     : from_lines(name, lines_of(name, text), is_header))
    return std::move(*table);
  throw Error("{} has no header with {}; it starts: {}", name, wanted,
              start.substr(0, start.find_first_of("\r\n")));
}

Table read_table(const std::string& source, const HeaderTest& is_header,
                 const std::string& wanted) {
  const std::string path = Source(source).path;
  heed_credit(Source(source));
  add_credits_by_name(path);
  if (is_archive(path)) return table_in(Source(source), is_header, wanted);
  if (!has_extension(path, {".xlsx", ".ods"}))
    return parse_table(path, text_of(path, Source(source)), is_header, wanted);
  std::vector<Table> tables;
  for (auto& sheet : read_sheets(source))
    if (auto table = from_rows(path, std::move(sheet), is_header))
      tables.push_back(std::move(*table));
  if (tables.empty()) throw Error("{} has no sheet with {}", path, wanted);
  if (tables.size() > 1)
    throw Error("{0} has several fitting sheets; say which, as in '{0}|layername=SHEET'", path);
  return std::move(tables.front());
}

}  // namespace wend
