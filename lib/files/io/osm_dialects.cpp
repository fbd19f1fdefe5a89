#include "io/osm_dialects.hpp"

#include <fcntl.h>

#include <fstream>
#include <osmium/io/bzip2_compression.hpp>
#include <pugixml.hpp>
#include <sstream>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "io/json.hpp"
#include "io/table.hpp"

namespace wend {

namespace {
constexpr std::size_t kHeadBytes = 1000;

bool holds(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

void unpack(const std::string& path, const std::function<void(std::string_view)>& take) {
  if (!has_extension(path, {".bz2"})) return read_pieces(path, take);
  try {
    osmium::io::Bzip2Decompressor packed(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    for (std::string piece; !(piece = packed.read()).empty();) take(piece);
  } catch (const std::runtime_error& error) {
    throw Error("cannot read {} (is it truncated?): {}", path, error.what());
  }
}

/// The encoding that an XML declaration names, in lower case.
std::string encoding_of(std::string_view text) {
  const std::string head = lower(std::string(text.substr(0, std::min(text.find('>'), kHeadBytes))));
  const std::size_t start = head.find_first_of("\"'", head.find("encoding"));
  if (start == std::string::npos) return "utf-8";
  return head.substr(start + 1, head.find(head[start], start + 1) - start - 1);
}

std::string in_utf8(const std::string& path, const std::string& text) {
  const std::string encoding = encoding_of(text);
  if (encoding.starts_with("utf")) return decode_text(path, text);
  if (auto decoded = recode(text, encoding.c_str())) return std::move(*decoded);
  throw Error("{} is not in the encoding that it names, {}; save it as UTF-8", path, encoding);
}

bool needs_rewriting(const std::string& path) {
  constexpr std::size_t kOverlap = 16;  // A mark may lie across two pieces.
  bool needs = false;
  std::string text;
  unpack(path, [&](std::string_view piece) {
    if (text.empty()) needs = !encoding_of(piece).starts_with("utf");
    text = text.substr(text.size() - std::min(text.size(), kOverlap)).append(piece);
    for (const char* mark : {" action=", "<center ", "</member>", "<remark>", "<count "})
      needs = needs || holds(text, mark);
  });
  return needs;
}

void refuse_cut_reply(const std::string& path, std::string_view remark) {
  if (holds(remark, "error"))
    throw Error("{} is incomplete: Overpass stopped with '{}'; ask it for a smaller area", path,
                trim(remark));
}

void copy_attributes(const Json& object, pugi::xml_node to) {
  for (const char* key : {"id", "type", "ref", "role", "lat", "lon"})
    if (const auto value = object.find(key); value != object.end())
      to.append_attribute(key) =
          (value->is_string() ? value->get<std::string>() : value->dump()).c_str();
}

void add_points(const Json& object, pugi::xml_node to) {
  const Json nodes = object.value("nodes", Json::array());
  const Json points = object.value("geometry", Json::array());
  for (std::size_t i = 0; i < std::max(nodes.size(), points.size()); ++i) {
    pugi::xml_node point = to.append_child("nd");
    if (i < nodes.size()) point.append_attribute("ref") = json_text(nodes[i]).c_str();
    if (i < points.size()) copy_attributes(points[i], point);
  }
}

void from_json(const std::string& path, const std::string& text, pugi::xml_node root) try {
  const Json reply = Json::parse(text);
  refuse_cut_reply(path, reply.value("remark", ""));
  root.append_attribute("version") = "0.6";
  for (const Json& element : reply.at("elements")) {
    pugi::xml_node object = root.append_child(element.value("type", "").c_str());
    copy_attributes(element, object);
    add_points(element, object);
    if (element.contains("center"))
      copy_attributes(element["center"], object.append_child("center"));
    for (const Json& member : element.value("members", Json::array())) {
      copy_attributes(member, object.append_child("member"));
      add_points(member, object.last_child());
    }
    const Json tags = element.value("tags", Json::object());
    for (const auto& [key, value] : tags.items()) {
      pugi::xml_node tag = object.append_child("tag");
      tag.append_attribute("k") = key.c_str();
      tag.append_attribute("v") =
          (value.is_string() ? value.get<std::string>() : json_text(value)).c_str();
    }
  }
} catch (const Json::exception& error) {
  throw Error("cannot read {} as Overpass's JSON (is it truncated?): {}", path, error.what());
}

void simplify(pugi::xml_node root) {
  long long spare_id = -(1LL << 50);  // Far below an editor's own new ids.
  const std::vector<pugi::xml_node> objects(root.begin(), root.end());
  for (pugi::xml_node object : objects) {
    if (!is_one_of(object.name(), "node way relation") ||
        std::string_view(object.attribute("action").value()) == "delete") {
      root.remove_child(object);
      continue;
    }
    for (pugi::xml_node member : object.children("member")) {
      if (!member.first_child()) continue;
      pugi::xml_node way = root.append_child("way");
      way.append_attribute("id") = member.attribute("ref").value();
      while (const pugi::xml_node point = member.first_child()) way.append_move(point);
    }
    if (const pugi::xml_node centre = object.child("center")) {
      pugi::xml_node node = root.append_move(centre);
      node.set_name("node");
      node.append_attribute("id") = --spare_id;
      for (const pugi::xml_node tag : object.children("tag")) node.append_copy(tag);
    }
  }
}
}  // namespace

std::string osm_format(const std::string& path) {
  for (const char* format : {"pbf", "osm.gz", "osm.bz2"})
    if (has_extension(path, {std::string(".") + format})) return format;
  if (!has_extension(path, {".osm", ".xml", ".json", ".geojson"})) return {};
  std::string head(kHeadBytes, '\0');
  std::ifstream(path, std::ios::binary).read(head.data(), kHeadBytes);
  if (trim(head).starts_with('{'))
    return (holds(head, "\"elements\"") || holds(head, "\"osm3s\"")) &&
                   !holds(head, "FeatureCollection")
               ? "json"
               : "";
  return has_extension(path, {".osm"}) || holds(head, "<osm ") ? "osm" : "";
}

OsmText plain_osm(const std::string& path) {
  const std::string format = osm_format(path);
  if (format == "pbf" || (format != "json" && !needs_rewriting(path))) return {format, {}};
  std::string text;
  unpack(path, [&](std::string_view piece) { text += piece; });
  text = format == "json" ? decode_text(path, text) : in_utf8(path, text);
  pugi::xml_document document;
  if (format == "json") {
    from_json(path, text, document.append_child("osm"));
  } else if (const auto read = document.load_buffer_inplace(
                 text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
             !read) {
    throw Error("cannot read {} as OSM data (is it truncated?): {}", path, read.description());
  }
  refuse_cut_reply(path, document.child("osm").child_value("remark"));
  simplify(document.child("osm"));
  std::ostringstream plain;
  document.save(plain, "", pugi::format_raw);
  return {format, std::move(plain).str()};
}

}  // namespace wend
