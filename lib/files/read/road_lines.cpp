#include "read/road_lines.hpp"

#include <unordered_map>

#include "core/credits.hpp"
#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/report.hpp"
#include "graph/overlaps.hpp"
#include "io/osm_ways.hpp"
#include "read/trails.hpp"
#include "recognise/contents.hpp"
#include "recognise/overture.hpp"
#include "recognise/road_classes.hpp"
#include "recognise/road_words.hpp"
#include "recognise/topology.hpp"

namespace wend {
namespace {

bool is_rule_key(std::string_view key) {
  return is_one_of(key.substr(0, key.find(':')), words::kRuleKeys);
}

/// What a set of tags means.
struct Meaning {
  RoadRules rules;
  std::string left_out;  ///< The reason.
  bool is_lesser_road = false;
  bool is_trail = false;
  std::optional<double> minutes;
  std::unordered_map<std::string, int> by_name;  ///< The number of its rules under each.
};

void require_whole(const std::string& path, std::size_t feature, const Line& line, bool ferry) {
  constexpr double kLongestM = 3e6;
  if (const Box box = bounds(line); !ferry && !(std::hypot(box.width(), box.height()) < kLongestM))
    throw Error(
        "{}: the line of feature {} is broken: it spans {:.3g} km; mend its stray vertex, or "
        "remove it",
        path, feature + 1, std::hypot(box.width(), box.height()) / 1000);
}

std::vector<std::pair<Point, Passage>> barriers_in(const Layer& nodes, RoadTags& reader) {
  std::vector<std::pair<Point, Passage>> barriers;
  for (const Feature& node : nodes.features)
    if (const Passage passage = reader.passage_at(Tags(nodes, node));
        !(passage.cars && passage.bicycles && passage.walkers))
      barriers.emplace_back(node.points.at(0), passage);
  return barriers;
}

class Reading {
 public:
  Reading(const Source& source, const Window& window, const RoadFilter& filter,
          const Speeds& speeds, RoadUse use)
      : path_(source.path),
        use_(use),
        osm_(is_osm(source)),
        window_(window.box),
        reader_(osm_),
        classes_(filter.classes, filter.class_field, speeds) {
    if (osm_) {
      const std::string key = filter.class_field.empty() ? "highway" : filter.class_field;
      OsmWays ways = read_osm_ways(source, window, key, [use](std::string_view tag) {
        return is_rule_key(tag) || (use == RoadUse::kLines && tag == "ref");
      });
      file_.layer = std::move(ways.layer);
      numbers_ = std::move(ways.numbers);
      file_.osm_ids = std::move(ways.ids);
      file_.barriers = barriers_in(ways.nodes, reader_);
      note_turns(ways.turn_restrictions);
    } else {
      file_.layer = layer_for(
          source, window, Role::kRoads,
          {{Shape::kLine},
           use == RoadUse::kPlan && read_catalogue(path_).has("projects") ? "projects" : "roads"});
      if (use != RoadUse::kLines && file_.layer.find({"flow"}))
        append_trails(file_.layer, read_trails(source, window));
      if (is_overture(file_.layer)) translate_overture();
      if (use != RoadUse::kLines) topologies_ = topologies_of(file_.layer, path_);
    }
    classes_.look_at(file_.layer, path_, osm_);
    for (std::size_t i = 0; i < file_.layer.fields.size(); ++i)
      if (const std::string name = lower(file_.layer.fields[i].name);
          is_rule_key(name) || name == lower(filter.class_field))
        telling_.push_back(i);
    name_ = file_.layer.find({"name", "fullname"});
  }

  RoadFile read(bool notes_unmatched) && {
    std::size_t bare = 0;
    for (std::size_t i = 0; i < file_.layer.features.size(); ++i) {
      bare += length(file_.layer.features[i].lines) > 0 ? 0 : 1;
      take(i);
    }
    classes_.check(path_, !file_.roads.lines.empty(), notes_unmatched, use_ != RoadUse::kLines);
    if (file_.roads.lines.empty() && use_ != RoadUse::kPlan && file_.left_out.empty())
      throw Error("{} has no {} in the area", path_, file_.left_out_km.empty() ? "lines" : "roads");
    if (bare > 0 && !osm_)
      note("{}: {} features have no line in the area, or one of no length", path_, bare);
    if (use_ != RoadUse::kLines && !reader_.unknown().empty())
      note("{}: these tags are not understood, and are passed over: {}", path_,
           first_few({reader_.unknown().begin(), reader_.unknown().end()}, 12));
    if (osm_)
      record_input(
          {path_, name_of(Role::kRoads),
           fmt::format("{} ways of the classes {}", file_.roads.lines.size(), classes_.kept())});
    return std::move(file_);
  }

 private:
  void note_turns(std::size_t count) const {
    if (count > 0 && use_ == RoadUse::kTravel)
      note(
          "{}: its {} turn restrictions are not obeyed, so a drive in a town may be a little "
          "longer",
          path_, count);
  }

  void translate_overture() {
    // An agency may name a column as Overture does, but only Overture has all of these.
    const bool is_published =
        file_.layer.find({"subtype"}) && file_.layer.find({"class"}) &&
        file_.layer.find({"connectors", "sources", "access_restrictions", "road_flags"});
    OvertureRoads read = from_overture(file_.layer);
    file_.layer = std::move(read.layer);
    if (is_published)
      for (const char* credit : {kOpenStreetMap, kOverture}) add_credit_of(path_, credit);
    note_turns(read.prohibited_turns);
    if (read.conditional_rules > 0 && use_ != RoadUse::kLines)
      note("{}: {} rules that hold only at some times or for some sizes of vehicle are passed over",
           path_, read.conditional_rules);
    if (read.unread_values > 0)
      note(
          "{}: {} of its lists of rules are not JSON, so their limits and access are not read, and "
          "their flags hold for the whole segment",
          path_, read.unread_values);
  }

  /// Most features share their tags with many others.
  Meaning& meaning_of(const Feature& feature) {
    key_.clear();
    for (const std::size_t field : telling_) (key_ += to_text(feature.values[field])) += '\n';
    const auto [at, added] = meanings_.try_emplace(key_);
    if (!added) return at->second;
    Meaning& meaning = at->second;
    const Tags tags(file_.layer, feature);
    const std::string kind = classes_.of(tags, use_ == RoadUse::kPlan, meaning.left_out);
    meaning.is_lesser_road = meaning.left_out == kOtherClass && classes_.is_road(tags);
    meaning.is_trail = meaning.left_out == kOtherClass && !meaning.is_lesser_road;
    if (!meaning.left_out.empty()) return meaning;
    meaning.rules = reader_.rules_of(tags, kind, classes_.speed_of(kind, tags), classes_.walk());
    if (meaning.rules.ferry) meaning.minutes = reader_.minutes_of(tags);
    return meaning;
  }

  int rules_for(Meaning& meaning, const Feature& feature) {
    std::vector<RoadRules>& all = file_.roads.rules;
    const std::string name = name_ ? trim(to_text(feature.values[*name_])) : "";
    const auto [at, added] = meaning.by_name.try_emplace(name, static_cast<int>(all.size()));
    if (!added && !meaning.minutes) return at->second;
    RoadRules& rules = all.emplace_back(meaning.rules);
    rules.name = name;
    for (Speed* speed : {&rules.forward, &rules.backward})
      if (meaning.minutes && speed->kmh > 0)
        *speed = {length(feature.lines) * kMinutesAtOneKmh / *meaning.minutes, Mode::kMotorized};
    return static_cast<int>(all.size()) - 1;
  }

  void take(std::size_t number) {
    Feature& feature = file_.layer.features[number];
    Meaning& meaning = meaning_of(feature);
    const bool outside = !window_.empty() && bounds(feature.lines).overlap(window_).empty();
    if (outside || !meaning.left_out.empty()) {
      file_.left_out_km[outside ? "outside" : meaning.left_out] += length(feature.lines) / 1000;
      if (outside || meaning.left_out == kNoRoad) return;
      for (Line& line : feature.lines) {
        if (meaning.is_lesser_road) file_.lesser.push_back(file_.left_out.size());
        if (meaning.is_trail) file_.trails.push_back(file_.left_out.size());
        file_.left_out.push_back(std::move(line));
      }
      return;
    }
    const int rules = rules_for(meaning, feature);
    for (std::size_t part = 0; part < feature.lines.size(); ++part) {
      require_whole(path_, number, feature.lines[part], meaning.rules.ferry);
      if (!(length(feature.lines[part]) > 0) && !osm_) continue;
      file_.roads.lines.push_back(std::move(feature.lines[part]));
      file_.roads.rules_of.push_back(rules);
      file_.features.push_back(number);
      if (osm_) file_.roads.nodes.push_back(std::move(numbers_[number][part]));
      if (!topologies_.empty())
        file_.roads.topologies.push_back(std::move(topologies_[number][part]));
    }
  }

  std::string path_;
  RoadUse use_;
  bool osm_;
  Box window_;
  RoadTags reader_;
  RoadClasses classes_;
  RoadFile file_;
  std::vector<std::vector<std::vector<std::int64_t>>> numbers_;
  std::vector<std::vector<Topology>> topologies_;
  std::vector<std::size_t> telling_;  ///< The fields that bear on the rules.
  std::optional<std::size_t> name_;
  std::string key_;
  std::unordered_map<std::string, Meaning> meanings_;
};

}  // namespace

RoadFilter with_settings_of(const Source& source, RoadFilter filter) {
  if (!source.heeded_classes().empty())
    std::tie(filter.classes, filter.any_will_do) = std::pair(source.classes, false);
  // The field of a plan's roads is that of their prices.
  if (!source.field.empty() && filter.class_field.empty() && !source.classes.empty())
    filter.class_field = source.heeded_field();
  return filter;
}

RoadFile read_road_file(const Source& source, const Window& window, const RoadFilter& filter,
                        const Speeds& speeds, RoadUse use) {
  const RoadFilter own = with_settings_of(source, filter);
  return Reading(source, window, own, speeds, use).read(!own.any_will_do);
}

std::vector<Road> roads_in(RoadFile& file, bool with_ferries) {
  RoadLines& all = file.roads;
  std::vector<Road> roads;
  for (const int i : order_by(all.lines.size(), [&](int line) {
         const RoadRules& rules = all.rules[all.rules_of[line]];
         return -std::max(rules.forward.kmh, rules.backward.kmh);
       })) {
    const RoadRules& rules = all.rules[all.rules_of[i]];
    if (!(length(all.lines[i]) > 0) || (rules.ferry && !with_ferries)) continue;
    Road& road = roads.emplace_back(road_with(rules));
    road.line = std::move(all.lines[i]);
    road.feature = static_cast<int>(file.features[i]);
  }
  return without_overlaps(roads);
}

}  // namespace wend
