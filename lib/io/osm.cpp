#include "io/osm.hpp"

#include <cpl_minixml.h>
#include <cpl_vsi.h>

#include <fstream>
#include <osmium/io/bzip2_compression.hpp>
#include <osmium/io/gzip_compression.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/xml_input.hpp>
#include <unordered_map>

#include "core/error.hpp"
#include "core/report.hpp"
#include "geometry/geos.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"

namespace wend {

namespace {
using Id = osmium::object_id_type;
using Nodes = std::vector<osmium::NodeRef>;

template <class Object, class Visit>
void scan(const osmium::io::File& file, Visit visit) {
  osmium::io::Reader reader(file, osmium::osm_entity_bits::from_item_type(Object::itemtype),
                            osmium::io::read_meta::no);
  while (osmium::memory::Buffer buffer = reader.read())
    for (const Object& object : buffer.select<Object>()) visit(object);
  reader.close();
}

/// Overpass's `out geom` puts a way's points inside a relation's member, which libosmium refuses.
/// This gives the same document with those points as ways of their own.
std::string with_members_as_ways(const std::string& path) {
  const CPLXMLTreeCloser document(CPLParseXMLString(read_file(path).c_str()));
  CPLXMLNode* root = CPLGetXMLNode(document.get(), "=osm");
  if (root == nullptr) throw Error("it is not well-formed XML");
  for (CPLXMLNode* object = root->psChild; object != nullptr; object = object->psNext)
    for (CPLXMLNode* member = object->psChild; member != nullptr; member = member->psNext) {
      if (std::string_view(member->pszValue) != "member") continue;
      CPLXMLNode** points = &member->psChild;
      while (*points != nullptr && (*points)->eType == CXT_Attribute) points = &(*points)->psNext;
      if (*points == nullptr) continue;
      CPLXMLNode* way = CPLCreateXMLNode(nullptr, CXT_Element, "way");
      CPLAddXMLAttributeAndValue(way, "id", CPLGetXMLValue(member, "ref", "0"));
      way->psChild->psNext = std::exchange(*points, nullptr);
      way->psNext = std::exchange(object->psNext, way);
    }
  const std::unique_ptr<char, decltype(&VSIFree)> text(CPLSerializeXMLTree(document.get()),
                                                       VSIFree);
  return text.get();
}

/// Overpass reports a time-out at the end of a reply that is otherwise well formed.
void refuse_cut_reply(const std::string& path) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  std::string tail(std::clamp<std::streamoff>(file.tellg(), 0, 2000), '\0');
  file.seekg(-std::ssize(tail), std::ios::end).read(tail.data(), std::ssize(tail));
  const auto remark = tail.find("<remark>");
  if (remark != std::string::npos && tail.find("error", remark) != std::string::npos)
    throw Error("{} is incomplete: Overpass stopped with an error; ask it for a smaller area",
                path);
}

/// Each kind of object is read in a pass of its own, so their order in the file does not matter.
class Extract {
 public:
  Extract(const osmium::io::File& file, const OsmQuery& query) : query_(query) {
    if (query.shape == Shape::kPolygon)
      scan<osmium::Relation>(file, [&](const auto& relation) { take(relation); });
    if (query.shape != Shape::kPoint) scan<osmium::Way>(file, [&](const auto& way) { take(way); });
    scan<osmium::Node>(file, [&](const auto& node) { take(node); });
    for (std::size_t i = 0; i < members_.size(); ++i)
      for (const Id way : members_[i]) trace(ways_[way], features[i].lines);
  }

  std::vector<Feature> features;  ///< In degrees; areas still as their outlines.
  std::size_t missing_nodes = 0;

 private:
  bool start_feature(const osmium::OSMObject& object) {
    if (object.tags().empty()) return false;
    std::vector<std::string> values;
    for (const std::string& key : query_.keys)
      values.emplace_back(object.get_value_by_key(key.c_str(), ""));
    if (!query_.wanted(values)) return false;
    features.push_back({{values.begin(), values.end()}});
    members_.emplace_back();
    return true;
  }

  void take(const osmium::Relation& relation) {
    if (!start_feature(relation)) return;
    for (const osmium::RelationMember& member : relation.members())
      if (member.type() == osmium::item_type::way) {
        members_.back().push_back(member.ref());
        ways_[member.ref()];
      }
  }

  void take(const osmium::Way& way) {
    if (way.nodes().size() < 2) return;
    if ((query_.shape == Shape::kLine || way.is_closed()) && start_feature(way))
      members_.back().push_back(way.id());
    else if (!ways_.contains(way.id()))
      return;
    ways_[way.id()].assign(way.nodes().begin(), way.nodes().end());
    for (const osmium::NodeRef& node : way.nodes()) locations_.emplace(node.ref(), node.location());
  }

  void take(const osmium::Node& node) {
    if (!node.location().valid()) return;
    if (const auto wanted = locations_.find(node.id()); wanted != locations_.end())
      wanted->second = node.location();
    if (query_.shape == Shape::kPoint && start_feature(node))
      features.back().points = {{node.location().lon(), node.location().lat()}};
  }

  void trace(const Nodes& nodes, Lines& lines) {
    Line line;
    const auto end_line = [&] {
      if (line.size() > 1) lines.push_back(line);
      line.clear();
    };
    for (const osmium::NodeRef& node : nodes) {
      const osmium::Location at =
          node.location().valid() ? node.location() : locations_[node.ref()];
      if (at.valid()) {
        line.push_back({at.lon(), at.lat()});
      } else {
        ++missing_nodes;
        end_line();
      }
    }
    end_line();
  }

  const OsmQuery& query_;
  std::vector<std::vector<Id>> members_;  ///< The ways of each feature.
  std::unordered_map<Id, Nodes> ways_;
  std::unordered_map<Id, osmium::Location> locations_;
};

Extract extract_from(const std::string& path, const OsmQuery& query) {
  try {
    try {
      // The leading ./ keeps libosmium from taking the name for an address.
      return {osmium::io::File(path.starts_with('/') ? path : "./" + path), query};
    } catch (const osmium::xml_error& error) {
      if (error.error_string.find("inside <member>") == std::string::npos) throw;
      const std::string text = with_members_as_ways(path);
      return {osmium::io::File(text.data(), text.size(), "osm"), query};
    }
  } catch (const std::exception& error) {
    throw Error("cannot read {} as OSM data (is it truncated?): {}", path, error.what());
  }
}
}  // namespace

bool is_osm(const std::string& path) {
  return has_extension(path, {".osm", ".osm.gz", ".osm.bz2", ".pbf"});
}

Layer read_osm(const std::string& path, const Window& window, const OsmQuery& query) {
  require_file(path);
  refuse_cut_reply(path);
  Extract extract = extract_from(path, query);
  if (extract.missing_nodes > 0)
    note("{}: {} nodes are missing; their ways are broken there", path, extract.missing_nodes);
  Layer layer{"osm", query.shape, {}, std::move(extract.features)};
  for (const std::string& key : query.keys) layer.fields.push_back({key});
  const Box degrees = layer.box();
  const Transform transform(kLonLat, window.crs);
  for (Feature& feature : layer.features) {
    transform.apply(feature);
    if (query.shape == Shape::kPolygon)
      feature.polygons = enclosed(std::exchange(feature.lines, {}));
  }
  if (!window.box.empty() && !degrees.empty() && query.shape != Shape::kPolygon &&
      layer.box().overlap(window.box).empty())
    refuse_disjoint(path, degrees, kLonLat, window.box, window.crs);
  return layer;
}

}  // namespace wend
