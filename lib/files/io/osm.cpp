#include "io/osm.hpp"

#include <bit>
#include <osmium/index/id_set.hpp>
#include <osmium/index/map/sparse_mem_array.hpp>
#include <osmium/osm.hpp>
#include <unordered_map>

#include "core/credits.hpp"
#include "core/error.hpp"
#include "core/job.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "geometry/geos.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/osm_dialects.hpp"
#include "io/osm_file.hpp"
#include "io/osm_ways.hpp"

namespace wend {

namespace {
using Id = osmium::object_id_type;
using Nodes = std::span<const osmium::NodeRef>;

template <class Object, class Visit>
void scan(const std::string& path, Visit visit) {
  for_each_osm_object(path, Object::itemtype, [&](const osmium::OSMObject& object) {
    visit(static_cast<const Object&>(object));
  });
}

/// A tag's value. `@id` is the object's number, and such as `@label` that of its node in that role.
std::string tag_of(const osmium::OSMObject& object, const std::string& key) {
  if (!key.starts_with('@')) return object.get_value_by_key(key.c_str(), "");
  if (key == "@id") return std::to_string(object.id());
  if (object.type() == osmium::item_type::relation)
    for (const osmium::RelationMember& member :
         static_cast<const osmium::Relation&>(object).members())
      if (member.type() == osmium::item_type::node && key.substr(1) == member.role())
        return std::to_string(member.ref());
  return {};
}

/// The number by which ways meet. Overpass may give only positions, and ways that cross the 180th
/// meridian have a node on either side of it.
Id number_of(const osmium::NodeRef& node, osmium::Location at) {
  const bool is_cut = std::abs(at.lon()) == 180;
  return node.ref() != 0 && !is_cut
             ? node.ref()
             : std::bit_cast<Id>(std::array{at.y(), is_cut ? std::abs(at.x()) : at.x()});
}

using KeyTest = std::function<bool(std::string_view)>;

/// Some of an object's tags, as GDAL's `other_tags` has them.
std::string packed(const osmium::OSMObject& object, const KeyTest& wanted) {
  std::string pairs;
  for (const osmium::Tag& tag : object.tags())
    if (wanted(tag.key())) {
      std::string value = tag.value();
      std::erase(value, '"');
      pairs += fmt::format(R"("{}"=>"{}",)", tag.key(), value);
    }
  return pairs;
}

/// Each kind of object is read in a pass of its own, so their order in the file does not matter.
class Extract {
 public:
  /// With `more`, ways and their nodes also keep the tags of those keys, and the nodes' numbers.
  Extract(const std::string& file, const OsmQuery& query, const KeyTest& more)
      : query_(query), more_(more) {
    if (query.shape == Shape::kPolygon)
      scan<osmium::Relation>(file, [&](const auto& relation) { take(relation); });
    if (query.shape != Shape::kPoint) scan<osmium::Way>(file, [&](const auto& way) { take(way); });
    if (more)
      scan<osmium::Relation>(file, [&](const osmium::Relation& relation) {
        const std::string_view type = relation.get_value_by_key("type", "");
        turn_restrictions += type.starts_with("restriction") ? 1 : 0;
      });
    needed_.sort_unique();
    if (query.shape == Shape::kPoint || !needed_.empty())
      scan<osmium::Node>(file, [&](const auto& node) { take(node); });
    locations_.sort();
    holes.resize(more ? 0 : features.size());
    numbers.resize(more ? features.size() : 0);
    first_ways.resize(features.size());
    for (const Member& member : members_) {
      const std::size_t i = member.feature;
      const Run run = member.run.count > 0 ? member.run : relations_ways_[member.way];
      if (first_ways[i] == 0) first_ways[i] = member.way;
      trace(std::span(nodes_).subspan(run.first, run.count),
            member.inner ? holes[i].lines : features[i].lines, more ? &numbers[i] : nullptr);
    }
  }

  std::vector<Feature> features;  ///< In degrees; areas still as their outer lines.
  std::vector<Feature> holes;     ///< The inner lines of each.
  std::vector<std::vector<std::vector<Id>>> numbers;
  std::vector<Id> first_ways;  ///< The number of each feature's first way.
  std::vector<Feature> tagged_nodes;
  std::size_t missing_nodes = 0;
  std::size_t turn_restrictions = 0;  ///< Counted only with `more`.

 private:
  /// A way's place among `nodes_`.
  struct Run {
    std::size_t first = 0;
    std::uint32_t count = 0;
  };
  /// A way of a feature.
  struct Member {
    std::size_t feature;
    Id way;
    bool inner = false;
    Run run{};  ///< None if the feature is a relation.
  };

  bool start_feature(const osmium::OSMObject& object) {
    if (object.tags().empty()) return false;
    std::vector<std::string> values;
    for (const std::string& key : query_.keys) values.push_back(tag_of(object, key));
    if (!query_.wanted(values)) return false;
    if (more_) values.push_back(packed(object, more_));
    features.push_back({{values.begin(), values.end()}});
    return true;
  }

  void take(const osmium::Relation& relation) {
    if (!start_feature(relation)) return;
    for (const osmium::RelationMember& member : relation.members())
      if (member.type() == osmium::item_type::way) {
        members_.push_back(
            {features.size() - 1, member.ref(), std::string_view(member.role()) == "inner"});
        relations_ways_[member.ref()];
      }
  }

  void take(const osmium::Way& way) {
    if (way.nodes().size() < 2) return;
    const Run run{nodes_.size(), static_cast<std::uint32_t>(way.nodes().size())};
    const auto in_relation = relations_ways_.find(way.id());
    if (in_relation != relations_ways_.end()) in_relation->second = run;
    if ((query_.shape == Shape::kLine || way.is_closed()) && start_feature(way))
      members_.push_back({features.size() - 1, way.id(), false, run});
    else if (in_relation == relations_ways_.end())
      return;
    nodes_.insert(nodes_.end(), way.nodes().begin(), way.nodes().end());
    for (const osmium::NodeRef& node : way.nodes()) needed_.set(node.ref());
  }

  void take(const osmium::Node& node) {
    if (!node.location().valid()) return;
    if (needed_.get_binary_search(node.id())) {
      locations_.set(node.id(), node.location());
      if (std::string tags = more_ ? packed(node, more_) : ""; !tags.empty())
        tagged_nodes.push_back(
            {{std::move(tags)}, {{node.location().lon(), node.location().lat()}}});
    }
    if (query_.shape == Shape::kPoint && start_feature(node))
      features.back().points = {{node.location().lon(), node.location().lat()}};
  }

  void trace(Nodes nodes, Lines& lines, std::vector<std::vector<Id>>* all_ids) {
    Line line;
    std::vector<Id> ids;
    const auto end_line = [&] {
      if (line.size() > 1) lines.push_back(line);
      if (line.size() > 1 && all_ids != nullptr) all_ids->push_back(ids);
      line.clear();
      ids.clear();
    };
    for (const osmium::NodeRef& node : nodes) {
      const osmium::Location at =
          node.location().valid() ? node.location() : locations_.get_noexcept(node.ref());
      if (at.valid()) {
        line.push_back({at.lon(), at.lat()});
        ids.push_back(number_of(node, at));
      } else {
        ++missing_nodes;
        end_line();
      }
    }
    end_line();
  }

  const OsmQuery& query_;
  const KeyTest& more_;
  std::vector<Member> members_;
  std::unordered_map<Id, Run> relations_ways_;  ///< Of the ways that are in relations.
  std::vector<osmium::NodeRef> nodes_;
  // An editor's negative numbers wrap round, and stay apart.
  osmium::index::IdSetSmall<osmium::unsigned_object_id_type> needed_;
  osmium::index::map::SparseMemArray<osmium::unsigned_object_id_type, osmium::Location> locations_;
};

void credit_osm(const Source& source) {
  heed_credit(source);
  add_credit_of(source.path, kOpenStreetMap);
}

/// The ends at which lines do not go on.
Line loose_ends(const Lines& lines) {
  std::map<Point, int> counts;
  for (const Line& line : lines)
    for (const Point end : {line.front(), line.back()}) ++counts[end];
  Line ends;
  for (const auto& [end, count] : counts)
    if (count % 2 == 1) ends.push_back(end);
  return ends;
}

/// Closes an outline with the shortest straight lines between its loose ends.
void close_outline(Lines& lines, Line ends) {
  while (ends.size() > 1) {
    std::pair<std::size_t, std::size_t> best{1, 0};
    for (std::size_t i = 1; i < ends.size(); ++i)
      for (std::size_t j = 0; j < i; ++j)
        if (distance(ends[i], ends[j]) < distance(ends[best.first], ends[best.second]))
          best = {i, j};
    lines.push_back({ends[best.first], ends[best.second]});
    for (const std::size_t i : {best.first, best.second})
      ends.erase(ends.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

/// Turns a feature's lines into its area, and returns whether they were whole.
bool make_area(Feature& feature, const Lines& holes, bool close_cut) {
  constexpr std::size_t kMostEnds = 500;
  Lines lines = std::exchange(feature.lines, {});
  if (lines.size() == 1 && holes.empty() && lines[0].size() > 3 &&
      lines[0].front() == lines[0].back()) {
    feature.polygons = {lines};
    return true;
  }
  const Line ends = loose_ends(lines);
  const bool whole = !lines.empty() && ends.empty();
  if (close_cut && ends.size() <= kMostEnds) close_outline(lines, ends);
  const Area outer = enclosed(lines);
  // An island whose shore is in the file must not become the lake whose shore is not.
  if (!outer.empty()) feature.polygons = holes.empty() ? outer : subtract(outer, enclosed(holes));
  return whole;
}

Layer layer_of(Extract& extract, const std::string& path, const Window& window,
               const OsmQuery& query) {
  Layer layer{"osm", query.shape, {}, std::move(extract.features)};
  const Box degrees = layer.box();
  if (query.shape == Shape::kLine && extract.missing_nodes > 0) {
    if (degrees.empty())
      throw Error(
          "{} has ways but not their nodes; ask Overpass for 'out geom', or '(._;>;); out body'",
          path);
    note("{}: {} nodes are missing; their ways are broken there", path, extract.missing_nodes);
  }
  for (const std::string& key : query.keys) layer.fields.push_back({key});
  if (query.close_cut) layer.fields.push_back({"cut", Field::Type::kInteger});
  const Transform transform(kLonLat, window.crs);
  for (std::size_t i = 0; i < layer.features.size(); ++i) {
    Feature& feature = layer.features[i];
    transform.apply(feature);
    if (query.shape != Shape::kPolygon) continue;
    transform.apply(extract.holes[i]);
    const bool whole = make_area(feature, extract.holes[i].lines, query.close_cut);
    if (query.close_cut) feature.values.emplace_back(whole ? 0 : 1);
  }
  if (!window.box.empty() && !degrees.empty() && query.shape != Shape::kPolygon &&
      layer.box().overlap(window.box).empty())
    refuse_disjoint(path, degrees, kLonLat, window.box, window.crs);
  return layer;
}
}  // namespace

bool is_osm(const Source& source) {
  return !is_stream(source.path) && !osm_format(source.path).empty();
}

Layer read_osm(const Source& source, const Window& window, const OsmQuery& query) {
  const std::string& path = source.path;
  const KeyTest none;
  Extract extract(path, query, none);
  credit_osm(source);
  return layer_of(extract, path, window, query);
}

OsmWays read_osm_ways(const Source& source, const Window& window, const std::string& class_key,
                      const KeyTest& wanted) {
  const OsmQuery query{
      Shape::kLine, {class_key, "route", "name"}, [](const std::vector<std::string>& tags) {
        return !tags[0].empty() || tags[1] == "ferry" || tags[1] == "shuttle_train";
      }};
  Extract extract(source.path, query, wanted);
  credit_osm(source);
  OsmWays ways{layer_of(extract, source.path, window, query),
               std::move(extract.numbers),
               {"nodes", Shape::kPoint, {{"other_tags"}}, std::move(extract.tagged_nodes)},
               extract.turn_restrictions,
               std::move(extract.first_ways)};
  ways.layer.fields.push_back({"other_tags"});
  const Transform transform(kLonLat, window.crs);
  for (Feature& node : ways.nodes.features) transform.apply(node);
  // A line that has no place in the window's CRS is gone, and its neighbours' numbers are off.
  for (std::size_t i = 0; i < ways.numbers.size(); ++i)
    if (ways.numbers[i].size() != ways.layer.features[i].lines.size())
      ways.layer.features[i].lines.clear();
  return ways;
}

}  // namespace wend
